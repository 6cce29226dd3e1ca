import { inEnglish } from '../../src/messages/message';
import { previewImport } from '../../src/settings/importers/settings-file';
import { DEFAULT_SETTINGS } from '../../src/settings/schema';

/** The preview of text, bytes or a value to save as JSON, with its messages in English. */
export function preview(content, column) {
  const file = typeof content === 'string' || content instanceof Buffer ? content : JSON.stringify(content);
  const result = previewImport(Buffer.from(file), DEFAULT_SETTINGS, column);
  return {
    ...result,
    sites: result.patch.keepSites ?? [],
    source: inEnglish(result.source),
    leftOut: result.leftOut.map(inEnglish),
    caveats: result.caveats.map(inEnglish),
  };
}

const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
  (text) => Buffer.from(Uint32Array.from(`\ufeff${text}`, (character) => character.codePointAt(0)).buffer),
];

/** The text in each Unicode encoding, with each kind of line end. */
export const savedEveryWay = (text) =>
  ['\n', '\r\n', '\r'].flatMap((lineEnd) => ENCODINGS.map((encode) => encode(text.replaceAll('\n', lineEnd))));
