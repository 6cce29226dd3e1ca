import { RE2JS } from 're2js';
import { Problem } from '../messages/message';

/** pprof's own syntax, RE2, which takes time in proportion to the text whatever the expression. */
export function compileRegex(source: string): (text: string) => boolean {
  try {
    const regex = RE2JS.compile(source);
    return (text) => regex.test(text);
  } catch (error) {
    throw new Problem('error_filter_invalid', source.slice(0, 80), (error as Error).message.slice(0, 200));
  }
}
