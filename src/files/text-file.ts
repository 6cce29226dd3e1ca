import { Problem } from '../messages/message';

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // UTF-16 without a byte-order mark shows in the zero half of its first two characters.
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes[1] && bytes[2] === 0 ? 'utf-16be' : undefined;
}

/** Whether the bytes are valid in this encoding, but for a last character that may be cut short. */
function isValidIn(encoding: string, bytes: Uint8Array): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}

/** In Windows-1252, a final "é" after plain ASCII is also the first byte of a UTF-8 character. */
const endsInOnlyAccent = (bytes: Uint8Array) =>
  /^[a-zA-Z][\xdf-\xff]$/.test(String.fromCharCode(...bytes.subarray(-2))) &&
  bytes.subarray(0, -1).every((byte) => byte < 0x80);

/** UTF-8 with a stray byte still has as many whole characters as broken ones. Windows-1252 almost never has. */
function isWindows1252(bytes: Uint8Array): boolean {
  if (isValidIn('utf-8', bytes)) return endsInOnlyAccent(bytes);
  let balance = 0;
  for (const character of new TextDecoder().decode(bytes))
    if (character > '\x7f') balance += character === '\ufffd' ? -1 : 1;
  return balance < 0;
}

/** Windows-1252 gives every byte a meaning, so only control characters tell it from binary data. */
const isControl = (byte: number) => byte < 0x20 && ![0x09, 0x0a, 0x0c, 0x0d, 0x1a].includes(byte);

/** Text as editors and spreadsheets save it, with `\n` for every line ending and U+FFFD for a broken character. */
export function decodeText(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes);
  const isLegacy = !marked && isWindows1252(bytes);
  const text = new TextDecoder(marked ?? (isLegacy ? 'windows-1252' : 'utf-8')).decode(bytes);
  if (text.includes('\0') || (isLegacy && bytes.some(isControl))) throw new Problem('error_file_binary_not_text');
  if (marked && !isValidIn(marked, bytes)) throw new Problem('error_file_starts_as_text', marked.toUpperCase());
  // biome-ignore lint/suspicious/noControlCharactersInRegex: old Windows tools end a file with Ctrl+Z
  return text.replace(/^\ufeff+|\x1a$/g, '').replace(/\r+\n?/g, '\n');
}
