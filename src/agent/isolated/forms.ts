// A date picker, a star rating or a dialog changes a form with no event: it fills in a field, or adds a row.
import { listen } from '../listen';
import type { Changes } from './changes';
import type { Drafts } from './drafts';
import { type Field, isControl } from './fields';
import { FollowedChange } from './followed-change';
import { ANSWER_MS, answeredAt, type Gesture, type Gestures, onlyShows } from './gestures';
import { BUTTON, waits } from './structure';

const MOST_CONTROLS = 2000;
/** More entries than this coming and going is a record being loaded, and not a widget filling in its field. */
const MOST_FILLED = 8;
/** These only bring more of a form into view, or put it back as it was. */
const CHANGES_NOTHING = `[role=tab],summary,:is(${BUTTON})[aria-expanded],[type=reset]`;

/** What a form would send, as one string for each control. */
type Entries = Map<Field, string>;

function entriesOf(form: HTMLFormElement): Entries {
  const isSent = (control: Field) =>
    isControl(control) && !control.matches(`${BUTTON},:is([type=checkbox],[type=radio]):not(:checked)`);
  const controls = ([...form.elements].slice(0, MOST_CONTROLS) as Field[]).filter(isSent);
  const entryOf = ({ type, name, value, childElementCount }: Field) => `${type} ${name} ${childElementCount} ${value}`;
  return new Map(controls.map((control) => [control, entryOf(control)]));
}

const areSame = (a: string[], b: string[]) => a.length === b.length && a.every((entry, index) => entry === b[index]);

class FormChange extends FollowedChange {
  /** Its entries before the first press that changed it. */
  original: Entries | undefined;
  wasPressedInside = false;
}

/** Compares each waiting form before and after a press. Returns what to call before the changes are judged. */
export function watchForms(gestures: Gestures, changes: Changes, drafts: Drafts): () => void {
  let comparisons: (() => void)[] = [];
  /** The fields that the user has been in are judged by themselves. */
  const followed = new WeakSet<Element>();
  const others = (entries: Entries) => [...entries].flatMap(([control, entry]) => (followed.has(control) ? [] : entry));

  function compareAfter(gesture: Gesture, form: HTMLFormElement): () => void {
    const [before, address] = [entriesOf(form), location.href];
    const isInside = gesture.path.includes(form);
    return () => {
      if (!form.isConnected || gesture.submitted === form || location.href !== address) return;
      const current = others(entriesOf(form));
      if (areSame(others(before), current)) return;

      const change = changes.ensure(FormChange, 'form', form);
      change.original ??= before;
      change.wasPressedInside ||= isInside && !onlyShows(gesture);
      const differing = [...new Set(others(change.original)).symmetricDifference(new Set(current))];
      const filled = differing.filter((entry) => !entry.startsWith('hidden ')).length;
      change.facts.isUndone = areSame(others(change.original), current);
      // A press outside the form may have changed it by loading a record into it, or by renewing a token.
      change.facts.isUnsure = !change.wasPressedInside && (filled === 0 || filled > MOST_FILLED);
      change.noteChanged(gesture);
      gesture.isExplained = true;
    };
  }

  function compare(): void {
    for (const comparison of comparisons) comparison();
    // What changes later is the page's own doing.
    if (gestures.last && Date.now() > answeredAt(gestures.last) + ANSWER_MS) comparisons = [];
  }

  gestures.beforeNext(compare);
  gestures.onBegin((gesture) => {
    comparisons = [];
    // What a field of its own does to the form is judged with that field.
    if (gesture.kind !== 'press' || drafts.of(gesture.field) || gesture.field?.closest(CHANGES_NOTHING)) return;
    for (const { element } of changes.all) followed.add(element);
    const forms = new Set([...document.forms, ...gesture.path.filter((target) => target instanceof HTMLFormElement)]);
    comparisons = [...forms].filter(waits).map((form) => compareAfter(gesture, form));
  });
  listen('pointerup', () => setTimeout(compare, ANSWER_MS + 1));
  return compare;
}
