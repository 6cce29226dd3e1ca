import { foldText } from '../messages/fold-text';

const MASK = '…';
/** Scripts that join words, or a word and its particle, with no space. Pictures stand so too. */
const JOINED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar', 'Arabic', 'Hebrew']
  .map((script) => `\\p{Script=${script}}`)
  .join('')
  .concat('ーｰﾞﾟ\\p{Extended_Pictographic}');
const IS_JOINED = new RegExp(`^[${JOINED}]`, 'u');
const WORD = new RegExp(`[${JOINED}][${JOINED}\\p{M}]*|(?:(?![${JOINED}])[\\p{L}\\p{N}\\p{M}])+`, 'gu');
const ESCAPES = /(%[\da-f]{2})+/gi;
const UNREADABLE = '\ufffd';

function decoded(text: string, depth = 4): string {
  const once = text.replace(ESCAPES, (escapes) =>
    new TextDecoder().decode(Uint8Array.from(escapes.split('%').slice(1), (byte) => Number.parseInt(byte, 16))),
  );
  // What one site passes on to another is encoded twice, and seldom more often.
  return depth > 1 && once !== text ? decoded(once, depth - 1) : once;
}

/** The title without the words of `encoded`, which is a part of an address. Empty if no word is left. */
export function maskWords(title: string, encoded: string): string {
  const text = decoded(encoded);
  // A title may repeat the part as it is written, too.
  const words = [...text.matchAll(WORD), ...(/%[\da-f]{2}/i.test(title) ? encoded.matchAll(WORD) : [])].map(
    ([word]) => word,
  );
  // A site may close up what was typed apart, as in a postcode, or space out a long number.
  const closedUp = words.map((word, index) => word + (words[index + 1] ?? ''));
  const whole = new Set([...words, ...closedUp].map(foldText));
  const numbers = words.filter((word) => /^\d{6,}$/.test(word));
  const isInNumber = (word: string) => word.length > 2 && numbers.some((number) => number.includes(word));
  const joined = [...new Set(words.filter((word) => IS_JOINED.test(word)))];
  // Text in an older encoding could be any word outside ASCII.
  const isUnreadable = text.includes(UNREADABLE);

  function masked(word: string): string {
    if (whole.has(foldText(word)) || isInNumber(word) || (isUnreadable && /\P{ASCII}/u.test(word))) return MASK;
    if (!IS_JOINED.test(word)) return word;
    const rest = joined.reduce((left, typed) => left.replaceAll(typed, MASK), word);
    return joined.some((typed) => foldText(rest).includes(foldText(typed))) ? MASK : rest;
  }
  const result = title.replace(WORD, masked);
  if (result === title) return title;
  return /[\p{L}\p{N}]/u.test(result) ? result.replace(/…(\s*…)+/g, MASK) : '';
}
