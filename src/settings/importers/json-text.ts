import { getNodeValue, type ParseError, parseTree } from 'jsonc-parser';
import { message, Problem } from '../../messages/message';

/** Chrome allows comments and trailing commas in a policy file, so administrators' files have them. */
export function parseJson(text: string): unknown {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (tree && errors.length === 0) return getNodeValue(tree);
  const lines = text.slice(0, errors[0]?.offset).split('\n');
  const place = message('error_position', lines.length, (lines.at(-1)?.length ?? 0) + 1);
  throw new Problem('error_json_damaged', place);
}
