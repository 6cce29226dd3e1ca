// A date picker, a star rating or a dialog changes a form with no event: it fills in a field, or adds a row.
import type { FormEntries, Id } from './events';

/** More entries than this coming and going is a record being loaded, and not a widget filling in its field. */
const MOST_FILLED = 8;

export interface FormState {
  /** Its entries before the first press that changed it. */
  readonly original: FormEntries;
  readonly wasPressedInside: boolean;
}

export interface FormComparison {
  before: FormEntries;
  current: FormEntries;
  /** The fields that the user has been in, which are judged by themselves. */
  followed: readonly Id[];
  isInside: boolean;
}

function othersIn(entries: FormEntries, followed: readonly Id[]): string[] {
  const left = new Set(followed);
  return entries.flatMap(([control, entry]) => (left.has(control) ? [] : entry));
}

export function areSameEntries(one: FormEntries, other: FormEntries, followed: readonly Id[]): boolean {
  const [a, b] = [othersIn(one, followed), othersIn(other, followed)];
  return a.length === b.length && a.every((entry, index) => entry === b[index]);
}

/** The form after a press that changed it, and what that amounts to. */
export function afterComparison(state: FormState | undefined, { before, current, followed, isInside }: FormComparison) {
  const form: FormState = {
    original: state?.original ?? before,
    wasPressedInside: state?.wasPressedInside || isInside,
  };
  const [was, is] = [new Set(othersIn(form.original, followed)), new Set(othersIn(current, followed))];
  const differing = [...was, ...is].filter((entry) => was.has(entry) !== is.has(entry));
  const filled = differing.filter((entry) => !entry.startsWith('hidden ')).length;
  return {
    form,
    isUndone: areSameEntries(form.original, current, followed),
    // A press outside the form may have changed it by loading a record into it, or by renewing a token.
    isUnsure: !form.wasPressedInside && (filled === 0 || filled > MOST_FILLED),
  };
}
