import { Problem } from '../messages/message';

const MARKS: [encoding: string, mark: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const SAMPLE_BYTES = 4096;

/** UTF-16 without a byte-order mark shows in the zero half of its ASCII characters, wherever they stand. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const [even = 0, odd = 0] = [0, 1].map((side) => sample.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (Math.max(even, odd) < Math.max(2, sample.length / 8, 8 * Math.min(even, odd))) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

const markedEncoding = (bytes: Uint8Array) =>
  MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0] ?? unmarkedUtf16(bytes);

/** `TextDecoder` does not know UTF-32, which PowerShell can write. */
function decodeUtf32(bytes: Uint8Array, encoding: string): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const points = Array.from({ length: bytes.length / 4 }, (_, i) => view.getUint32(4 * i, encoding === 'utf-32le'));
  if (points.some((point) => point > 0x10ffff)) throw new Problem('error_encoding_damaged', encoding.toUpperCase());
  return points.map((point) => String.fromCodePoint(point)).join('');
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
function isLegacy(bytes: Uint8Array): boolean {
  if (isValidIn('utf-8', bytes)) return endsInOnlyAccent(bytes);
  let balance = 0;
  for (const character of new TextDecoder().decode(bytes))
    if (character > '\x7f') balance += character === '\ufffd' ? -1 : 1;
  return balance < 0;
}

/** Kana and East Asian punctuation are byte pairs that no Western text has, so they give these encodings away. */
function legacyEncoding(bytes: Uint8Array): string {
  const sample = bytes.subarray(0, 16 * SAMPLE_BYTES);
  const fits = (encoding: string) =>
    isValidIn(encoding, sample) && /[、。，；：ぁ-んァ-ヶ]/.test(new TextDecoder(encoding).decode(sample));
  return ['shift_jis', 'gbk'].find(fits) ?? 'windows-1252';
}

const unmarkedEncoding = (bytes: Uint8Array) => (isLegacy(bytes) ? legacyEncoding(bytes) : 'utf-8');

/** Whether `decodeText` falls back on Windows-1252, which any bytes fit. */
export const isWindows1252 = (bytes: Uint8Array) =>
  (markedEncoding(bytes) ?? unmarkedEncoding(bytes)) === 'windows-1252';

/** Windows-1252 gives every byte a meaning, so only control characters tell it from binary data. */
const isControl = (byte: number) => byte < 0x20 && ![0x09, 0x0a, 0x0c, 0x0d, 0x1a].includes(byte);

/** Text as editors and spreadsheets save it, with `\n` for every line ending and U+FFFD for a broken character. */
export function decodeText(bytes: Uint8Array): string {
  const marked = markedEncoding(bytes);
  const encoding = marked ?? unmarkedEncoding(bytes);
  const isUtf32 = encoding.startsWith('utf-32');
  const text = isUtf32 ? decodeUtf32(bytes, encoding) : new TextDecoder(encoding).decode(bytes);
  const isBinary = text.includes('\0') || (!encoding.startsWith('utf') && bytes.some(isControl));
  if (isBinary) throw new Problem('error_file_is_binary');
  if (marked && !isUtf32 && !isValidIn(marked, bytes))
    throw new Problem('error_encoding_damaged', marked.toUpperCase());
  // biome-ignore lint/suspicious/noControlCharactersInRegex: old Windows tools end a file with Ctrl+Z
  return text.replace(/^\ufeff+|\x1a$/g, '').replace(/\r+\n?/g, '\n');
}
