import { onSignal } from '../channel';
import { listen } from '../listen';
import type { Changes } from './changes';
import { Draft } from './draft';
import { type Field, fieldOf, isControl, kindOf } from './fields';
import { ANSWER_MS, type Gesture, type Gestures, isTyping } from './gestures';
import { noteMaskedAround } from './masking';
import { countReactions } from './reactions';

/** Connects the user's gestures to the drafts of the fields that they touch. */
export class Drafts {
  #lastEditor: Field | undefined;
  readonly #watchReactions = countReactions();

  constructor(
    private readonly gestures: Gestures,
    private readonly changes: Changes,
  ) {
    // Some editors empty their field after each key, which shows only if the field is looked at between keys.
    gestures.beforeNext(({ field }) => field && isControl(field) && this.of(field)?.follow(gestures.last, true));
    gestures.onBegin((gesture) => this.#onGesture(gesture));
    listen('input', (event) => this.#onInput(fieldOf(event)));
    let entered: Draft | undefined;
    listen('input change click', (event) => {
      entered = this.of(fieldOf(event));
    });
    onSignal('stored', () => entered && Object.assign(entered.facts, { wasStored: true }));
  }

  /** The draft that the field now holds, if any. */
  of(field: Element | undefined): Draft | undefined {
    const holds = (change: unknown) =>
      change instanceof Draft && change.element === field && change.presence !== 'gone';
    return this.changes.all.find(holds) as Draft | undefined;
  }

  /** Starts following a field from its present content. Undefined if the element takes no input. */
  touch(field: Field): Draft | undefined {
    const known = this.of(field);
    const kind = known ? undefined : kindOf(field);
    if (!kind) return known;
    if (field.isContentEditable) this.#lastEditor = field;
    return this.changes.add(new Draft(kind, field, this.gestures));
  }

  #onGesture(gesture: Gesture): void {
    const { kind, field } = gesture;
    if (kind === 'press' && field) noteMaskedAround(field);
    const isNew = !this.of(field);
    const draft = field && this.touch(field);
    // A choice made with no pointer or key before it has already changed, so its earlier value is unknown.
    if (draft && isNew && kind === 'choose') draft.before = null;
    // A toolbar changes an editor with no event at all.
    if (gesture.button && this.#lastEditor?.isConnected) this.touch(this.#lastEditor);
    if (draft && draft.kind !== 'choice' && kind === 'edit') draft.noteKey(gesture);
    const isEntering = isTyping(gesture) || kind === 'enter' || kind === 'choose';
    this.#watchReactions(isEntering && (draft?.kind === 'line' || draft?.kind === 'amount') ? draft : undefined);
  }

  #onInput(field: Field | undefined): void {
    const { last } = this.gestures;
    if (!last || !field || Date.now() - last.until > ANSWER_MS) return;
    const isNew = !this.of(field);
    const draft = this.touch(field);
    // Autofill and a toolbar's `execCommand` change a field that the user has not been in.
    if (draft && isNew) draft.before = null;
    draft?.noteInput(last);
  }
}
