// Looks for the user's text in what the page shows. What the page sends or stores is never read.

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
/** Only this many characters at the end of a text are looked for. */
const LONGEST_COMPARED = 24;
const LONGEST_FEW_WORDS = 60;
const UNSPACED = /[\u0e00-\u109f\u1780-\u17ff\u3040-\u9fff]/;
const LONGEST_ADDRESS = 10_000;

function decoded(part: string): string {
  try {
    return decodeURIComponent(part.replaceAll('+', ' '));
  } catch {
    return part;
  }
}

/** The segments, names and values that the address is made of, and the values in any that holds JSON or the like. */
export function addressParts(address: string): Set<string> {
  const parts = address
    .slice(0, LONGEST_ADDRESS)
    .replace(/^\w+:\/\/[^/]*/, '')
    .split(/[/?#&=]/)
    .map(decoded);
  const values = parts.filter((part) => /[{[(]/.test(part)).flatMap(valuesIn);
  return new Set([...parts, ...values].map((part) => part.trim().toLowerCase()).filter(Boolean));
}

const valuesIn = (structured: string) =>
  [...structured.matchAll(/"((?:[^"\\]|\\.)*)"|'([^']*)'|[^"'{}[\](),:]+/g)].map(
    ([bare, double, single]) => double?.replace(/\\(.)/g, '$1') ?? single ?? bare,
  );

/** How many words a text has, in any script. Undefined if it has several lines, or is too long to be only a few. */
export function countWords(text: string): number | undefined {
  if (text.length > LONGEST_FEW_WORDS || text.trim().includes('\n')) return undefined;
  // The segmenter's tables cost the page megabytes, so it is kept for the scripts that put no spaces between words.
  if (!UNSPACED.test(text)) return wordsOf(text.replace(/['’.]/g, '')).length || 1;
  const parts = [...new Intl.Segmenter(undefined, { granularity: 'word' }).segment(text)];
  return parts.filter(({ isWordLike }) => isWordLike).length || 1;
}

/** Whether the text is among what the page draws. `drawn` is slow, and is called only when needed. */
export function isAmong(text: string, drawn: () => string): boolean {
  const squeezed = (spaced: string) => spaced.replace(/\s/g, '');
  const end = squeezed(text.slice(-4 * LONGEST_COMPARED)).slice(-LONGEST_COMPARED);
  // Fewer than three different keys may well be shortcuts.
  return new Set(end).size >= 3 && squeezed(drawn()).includes(end);
}

/** At most half of the old words are left, as when an editor is given another document. */
export function isOtherText(before: string, after: string): boolean {
  const [old, words] = [wordsOf(before), new Set(wordsOf(after))];
  return old.length > 0 && old.filter((word) => words.has(word)).length <= old.length / 2;
}
