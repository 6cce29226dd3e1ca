import type { Wording } from '../../messages/message';
import { t } from './messages';

/** An error from a service or a file reader, in the user's language. */
export function errorText(text: Wording): string {
  if (typeof text === 'string') return text;
  return t(text.key, ...text.values.map((value) => (typeof value === 'number' ? value : errorText(value))));
}
