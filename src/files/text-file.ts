/** Its message says what is wrong with a file, or with what was asked of it. */
export class InputError extends Error {}

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // UTF-16 without a byte-order mark shows in the zero half of its first two characters.
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes[1] && bytes[2] === 0 ? 'utf-16be' : 'utf-8';
}

/** Text as editors and spreadsheets save it, with `\n` for every kind of line ending. */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new InputError('The file is not text in UTF-8 or UTF-16. If it is text, save it as UTF-8 and try again.');
  }
  if (text.includes('\0')) throw new InputError('The file is binary, not text.');
  // biome-ignore lint/suspicious/noControlCharactersInRegex: old Windows tools end a file with Ctrl+Z
  return text.replace(/^\ufeff+|\x1a$/g, '').replace(/\r+\n?/g, '\n');
}
