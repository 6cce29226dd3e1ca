// Compares each waiting form before and after a press.
import type { FormEntries, Id } from '../../state/events';
import { areSameEntries } from '../../state/form-state';
import { ANSWER_MS, answeredAt } from '../../state/gesture-state';
import { type Field, isControl } from '../dom/fields';
import { idOf } from '../dom/node-ids';
import { findIn, partsAround } from '../dom/page-parts';
import { onlyShows } from '../dom/reading';
import { BUTTON, controlsOf, waits } from '../dom/structure';
import type { ChangeWatcher } from './changes';
import type { LiveGesture } from './gestures';
import type { Journal } from './journal';

/** In all the forms of a frame together. */
const [MOST_FORMS, MOST_CONTROLS] = [50, 2000];
const MOST_FOLLOWED = 500;
/** These only bring more of a form into view, or put it back as it was. */
const CHANGES_NOTHING = `[role=tab],summary,:is(${BUTTON})[aria-expanded],[type=reset]`;

interface Before {
  form: WeakRef<HTMLFormElement>;
  entries: FormEntries;
  isInside: boolean;
}

const isSent = (control: Field) =>
  isControl(control) && !control.matches(`${BUTTON},:is([type=checkbox],[type=radio]):not(:checked)`);

const entryOf = ({ type, name, value, childElementCount }: Field) => `${type} ${name} ${childElementCount} ${value}`;

const entriesOf = (controls: readonly Field[]): FormEntries =>
  controls.filter(isSent).map((control) => [idOf(control), entryOf(control)]);

export class FormWatcher {
  #before: Before[] = [];
  #address = '';
  /** The latest fields that the user has been in. */
  #followed: Id[] = [];

  constructor(
    private readonly journal: Journal,
    private readonly changes: ChangeWatcher,
  ) {}

  /** Call before the page hears of the gesture. What a field of its own does to the form is judged with that field. */
  begin({ start, path, field }: LiveGesture, isInField: boolean): void {
    this.#before = [];
    if (start.kind !== 'press' || isInField || field?.closest(CHANGES_NOTHING)) return;
    const open = this.journal.state.changes.map(({ element }) => element);
    this.#followed = [...new Set([...this.#followed, ...open])].slice(-MOST_FOLLOWED);
    const own = path.filter((element) => element instanceof HTMLFormElement);
    const forms = new Set([...own, ...findIn<HTMLFormElement>(partsAround(path[0]), 'form')]);
    let controlsLeft = MOST_CONTROLS;
    for (const form of [...forms].slice(0, MOST_FORMS)) {
      if (controlsLeft <= 0 || !waits(form)) continue;
      const controls = controlsOf(form, MOST_CONTROLS);
      controlsLeft -= controls.length;
      const isInside = own.includes(form) && !onlyShows(path);
      this.#before.push({ form: new WeakRef(form), entries: entriesOf(controls), isInside });
    }
    this.#address = location.href;
  }

  /** Call before the next gesture, and before the changes are judged. */
  compare(): void {
    if (this.#before.length === 0) return;
    const [{ last }, now] = [this.journal, Date.now()];
    for (const before of location.href === this.#address ? this.#before : []) this.#compare(before);
    // What changes later is the page's own doing.
    if (last && now > answeredAt(last, now) + ANSWER_MS) this.#before = [];
  }

  #compare({ form: reference, entries: before, isInside }: Before): void {
    const form = reference.deref();
    if (!form?.isConnected || this.journal.last?.submitted === idOf(form)) return;
    const [current, followed] = [entriesOf(controlsOf(form, MOST_CONTROLS)), this.#followed];
    if (areSameEntries(before, current, followed)) return;
    const change = this.changes.ensure('form', form);
    this.journal.send({ type: 'form-compared', change, before, current, followed, isInside });
  }
}
