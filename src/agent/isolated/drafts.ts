import { listen } from '../listen';
import { isGone } from '../rules/observations';
import type { Changes } from './changes';
import { Draft } from './draft';
import { type Field, fieldOf, isControl, kindOf } from './fields';
import { ANSWER_MS, type Gesture, type Gestures, isTyping } from './gestures';
import { noteMaskedAround } from './masking';
import type { PageAnswers } from './page-answers';
import { isFind } from './reading';
import { BUTTON } from './structure';

/** The things that one mutation changed, apart from the field's own decoration, a button, or one text for another. */
function thingsChanged(mutation: MutationRecord, field: Element): number {
  const { type, target, attributeName, addedNodes, removedNodes } = mutation;
  if ((target as Element).closest?.(BUTTON)) return 0;
  if (type === 'attributes')
    return Number(/^(style|class|hidden)$/.test(`${attributeName}`) && !target.contains(field));
  const isOnlyText = (nodes: NodeList) => nodes.length === 1 && nodes[0] instanceof Text;
  return isOnlyText(addedNodes) && isOnlyText(removedNodes) ? 0 : addedNodes.length + removedNodes.length;
}

/** Connects the user's gestures to the drafts of the fields that they touch. */
export class Drafts {
  #lastEditor: Field | undefined;
  /** The key for Find, until the user goes on to a field or presses something. */
  #find: Gesture | undefined;

  constructor(
    private readonly gestures: Gestures,
    private readonly changes: Changes,
    private readonly answers: PageAnswers,
  ) {
    // Some editors empty their field after each key, which shows only if the field is looked at between keys.
    gestures.beforeNext(({ field }) => field && isControl(field) && this.of(field)?.follow(gestures.last, true));
    gestures.onBegin((gesture) => this.#onGesture(gesture));
    listen('input', (event) => this.#onInput(fieldOf(event)));
    listen('volumechange seeking ratechange', () => {
      const draft = this.of(gestures.last?.field);
      if (draft?.kind === 'choice' && Date.now() - (gestures.last?.until ?? 0) < ANSWER_MS) draft.facts.role = 'view';
    });
  }

  /** The draft that the field now holds, if any. */
  of(field: Element | undefined): Draft | undefined {
    const holds = (change: unknown) => change instanceof Draft && change.element === field && !isGone(change);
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
    if (draft && isNew && kind === 'choose') draft.assume({ before: null });
    // A toolbar changes an editor with no event at all.
    if (gesture.button && this.#lastEditor?.isConnected) this.touch(this.#lastEditor);
    if (draft && draft.kind !== 'choice' && kind === 'edit') draft.noteKey(gesture);
    const find = this.#find;
    if (draft && kind !== 'press' && find?.event?.defaultPrevented && find.field !== field) draft.isFindBar = true;
    this.#find = isFind(gesture) ? gesture : undefined;
  }

  /** A filter rearranges the page as it is typed in. Returns whether the gesture is one that could show that. */
  watchAnswer(gesture: Gesture): boolean {
    const draft = this.of(gesture.field);
    const isEntering = isTyping(gesture) || gesture.kind === 'enter' || gesture.kind === 'choose';
    if (!isEntering || draft?.kind !== 'line' || draft.vicinity.formWaited) return false;
    if (draft.state.before !== '' && draft.element.type !== 'number') return false;
    draft.answer ??= this.answers.create(ANSWER_MS, (mutation) => thingsChanged(mutation, draft.element));
    // A filter that is missed only keeps its tab longer, which is not worth a context in every frame.
    this.answers.watch(gesture, draft.answer, { inFrames: false });
    return true;
  }

  #onInput(field: Field | undefined): void {
    const { last } = this.gestures;
    if (!last || !field || Date.now() - last.until > ANSWER_MS) return;
    const isNew = !this.of(field);
    const draft = this.touch(field);
    // Autofill and a toolbar's `execCommand` change a field that the user has not been in.
    if (draft && isNew) draft.assume({ before: null });
    draft?.noteInput(last);
  }
}
