// A date picker, a star rating or a dialog changes a form with no event: it fills in a field, or adds a row.
import { listen } from '../listen';
import type { Change } from '../rules/observations';
import type { Changes } from './changes';
import type { Drafts } from './drafts';
import { type Field, isControl, labelOf } from './fields';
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
  return new Map(controls.map((control) => [control, `${control.type} ${control.name} ${control.value}`]));
}

/** What presses have done to a form's controls, apart from those that are followed by themselves. */
class FormChange extends FollowedChange {
  /** How many more of each entry the form has than at first. */
  readonly #surplus = new Map<string, number>();

  count(entries: readonly string[], step: number): void {
    for (const entry of entries) this.#surplus.set(entry, (this.#surplus.get(entry) ?? 0) + step);
  }

  override observe(): Change {
    const differing = [...this.#surplus].filter(([, surplus]) => surplus !== 0);
    const visible = differing.filter(([entry]) => !entry.startsWith('hidden '));
    const gained = visible.filter(([, surplus]) => surplus > 0).length;
    const visibleDifferences = Math.max(gained, visible.length - gained);
    return { ...super.observe(), isUndone: differing.length === 0, visibleDifferences };
  }
}

/** Compares each waiting form before and after a press. Returns what to call before the changes are judged. */
export function watchForms(gestures: Gestures, changes: Changes, drafts: Drafts): () => void {
  let pressed: { gesture: Gesture; forms: Map<HTMLFormElement, Entries>; followed: Set<Element> } | undefined;

  function compare(): void {
    if (!pressed) return;
    const { gesture, forms, followed } = pressed;
    for (const [form, before] of forms) {
      if (!form.isConnected || gesture.submitted === form) continue;
      const after = entriesOf(form);
      forms.set(form, after);
      const others = (entries: Entries, apartFrom: Entries) =>
        [...entries].filter(([control, entry]) => apartFrom.get(control) !== entry && !followed.has(control));
      const [lost, gained] = [others(before, after), others(after, before)];
      if (lost.length + gained.length === 0) continue;

      const known = changes.all.find((change) => change instanceof FormChange && change.element === form);
      const change = (known as FormChange | undefined) ?? changes.add(new FormChange('form', form, gestures));
      change.count(
        lost.map(([, entry]) => entry),
        -1,
      );
      change.count(
        gained.map(([, entry]) => entry),
        1,
      );
      change.facts.wasPressedInside ||= gesture.path.includes(form);
      change.facts.label = gained[0] ? labelOf(gained[0][0]) : '';
      change.noteChanged(gesture);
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
    const followed = new Set(changes.all.map(({ element }) => element));
    pressed = { gesture, followed, forms: new Map(forms.map((form) => [form, entriesOf(form)])) };
  });
  // The last look at a press, after which what changes is the page's own doing.
  listen('pointerup', () => setTimeout(compare, ANSWER_MS + 1));
  return compare;
}
