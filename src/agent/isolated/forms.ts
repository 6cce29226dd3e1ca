// A date picker, a star rating or a dialog changes a form with no event: it fills in a field, or adds a row.
import { listen } from '../listen';
import type { Changes } from './changes';
import type { Drafts } from './drafts';
import { type Field, isControl } from './fields';
import { FollowedChange } from './followed-change';
import { ANSWER_MS, answeredAt, type Gesture, type Gestures, onlyShows } from './gestures';
import { BUTTON, isGetForm, showsSubmit } from './place';

const MOST_CONTROLS = 2000;

/** What a form would send, as one string for each control. */
type Entries = Map<Field, string>;

function entriesOf(form: HTMLFormElement): Entries {
  const isSent = (control: Field) =>
    isControl(control) && !control.matches(`${BUTTON},:is([type=checkbox],[type=radio]):not(:checked)`);
  const controls = ([...form.elements].slice(0, MOST_CONTROLS) as Field[]).filter(isSent);
  const entryOf = ({ type, name, value, childElementCount }: Field) => `${type} ${name} ${childElementCount} ${value}`;
  return new Map(controls.map((control) => [control, entryOf(control)]));
}

class FormChange extends FollowedChange {
  /** Its entries before the first press that changed it. */
  original: Entries = new Map();
}

/** Compares each waiting form before and after a press. Returns what to call before the changes are judged. */
export function watchForms(gestures: Gestures, changes: Changes, drafts: Drafts): () => void {
  let pressed: { gesture: Gesture; forms: Map<HTMLFormElement, Entries> } | undefined;
  /** The fields that the user has been in are judged by themselves. */
  const followed = new WeakSet<Element>();
  const others = (entries: Entries) => [...entries].flatMap(([control, entry]) => (followed.has(control) ? [] : entry));
  const areSame = (a: string[], b: string[]) => a.length === b.length && a.every((entry, index) => entry === b[index]);

  function noteChange(form: HTMLFormElement, gesture: Gesture, before: Entries, now: Entries): void {
    const known = changes.all.find((change) => change instanceof FormChange && change.element === form);
    const change = (known as FormChange | undefined) ?? changes.add(new FormChange('form', form, gestures));
    if (!known) change.original = before;
    const [original, current] = [others(change.original), others(now)];
    const differing = [...new Set(original).symmetricDifference(new Set(current))];
    change.facts.isUndone = areSame(original, current);
    change.facts.visibleDifferences = differing.filter((entry) => !entry.startsWith('hidden ')).length;
    change.facts.wasPressedInside ||= gesture.path.includes(form);
    change.noteChanged(gesture);
  }

  function compare(): void {
    if (!pressed) return;
    const { gesture, forms } = pressed;
    for (const [form, before] of forms) {
      if (!form.isConnected || gesture.submitted === form) continue;
      const now = entriesOf(form);
      forms.set(form, now);
      if (!areSame(others(before), others(now))) noteChange(form, gesture, before, now);
    }
    if (Date.now() > answeredAt(gesture) + ANSWER_MS) pressed = undefined;
  }

  gestures.beforeNext(() => {
    compare();
    pressed = undefined;
  });
  gestures.onBegin((gesture) => {
    // What a field of its own does to the form is judged with that field.
    if (gesture.kind !== 'press' || drafts.of(gesture.field) || onlyShows(gesture)) return;
    const inShadow = gesture.path.filter((target) => target instanceof HTMLFormElement);
    const isWatched = (form: HTMLFormElement) =>
      !isGetForm(form) && !form.closest('search,[role=search]') && showsSubmit(form);
    const forms = [...document.forms, ...inShadow].filter(isWatched);
    for (const { element } of changes.all) followed.add(element);
    pressed = { gesture, forms: new Map(forms.map((form) => [form, entriesOf(form)])) };
  });
  // The last look at a press, after which what changes is the page's own doing.
  listen('pointerup', () => setTimeout(compare, ANSWER_MS + 1));
  return compare;
}
