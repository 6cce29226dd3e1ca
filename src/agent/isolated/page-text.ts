// Looks for the user's text in what the page shows. What the page sends or stores is never read.

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
/** Only this many characters at the end of a text are looked for. */
const LONGEST_COMPARED = 24;

function decoded(part: string): string {
  try {
    return decodeURIComponent(part.replaceAll('+', ' '));
  } catch {
    return part;
  }
}

/** The segments, names and values that the address is made of. */
export function addressParts(): Set<string> {
  const parts = location.href.slice(location.origin.length).split(/[/?#&=]/);
  return new Set(parts.filter(Boolean).map((part) => decoded(part).trim().toLowerCase()));
}

/** Whether the page draws the text outside any field. This grows with the page. */
export function isDrawn(text: string): boolean {
  const squeezed = (spaced: string) => spaced.replace(/\s/g, '');
  const end = squeezed(text.slice(-4 * LONGEST_COMPARED)).slice(-LONGEST_COMPARED);
  // Fewer than three different keys may well be shortcuts.
  return new Set(end).size >= 3 && squeezed(document.body?.innerText ?? '').includes(end);
}

/** At most half of the old words are left, as when an editor is given another document. */
export function isOtherText(before: string, after: string): boolean {
  const [old, words] = [wordsOf(before), new Set(wordsOf(after))];
  return old.length > 0 && old.filter((word) => words.has(word)).length <= old.length / 2;
}
