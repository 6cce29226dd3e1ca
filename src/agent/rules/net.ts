// What the safety net can hold of one tab.
import type { TypedText } from './observations';

export const MOST_FIELDS = 200;
export const MOST_LETTERS = 100_000;

export interface HeldText extends TypedText {
  /** Nothing proves it safe, so it comes before text that was sent. */
  isNeeded: boolean;
}

const MOST_NAMED = 50;

/** Labels for the user to read: each once, and no more than anyone would. */
export const distinctLabels = (labels: readonly string[]) => [...new Set(labels)].slice(0, MOST_NAMED);

export const lettersIn = (texts: readonly TypedText[]) =>
  texts.reduce((sum, { label, text }) => sum + label.length + text.length, 0);

export const fitsNet = (texts: readonly TypedText[]) => texts.length <= MOST_FIELDS && lettersIn(texts) <= MOST_LETTERS;

/** The texts that fit, in their order. The lower a text's rank the sooner it is served, and one may be cut short. */
export function within<Text extends TypedText>(
  texts: readonly Text[],
  rankOf: (text: Text) => number,
  letters = MOST_LETTERS,
  fields = MOST_FIELDS,
): Text[] {
  const served = texts.toSorted((a, b) => rankOf(a) - rankOf(b)).slice(0, fields);
  const shares = new Map<Text, number>();
  let left = letters;
  for (const text of served) {
    shares.set(text, Math.max(left - text.label.length, 0));
    left -= lettersIn([text]);
  }
  return texts.flatMap((field) => {
    const text = field.text.slice(0, shares.get(field) ?? 0).toWellFormed();
    return text ? { ...field, text } : [];
  });
}
