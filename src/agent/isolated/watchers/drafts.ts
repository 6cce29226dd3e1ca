// Starts following the fields that the user's gestures touch.
import { firstState } from '../../state/draft-state';
import { draftAt } from '../../state/frame-state';
import { ANSWER_MS } from '../../state/gesture-state';
import type { OpenChange } from '../../state/open-change';
import { contentOf, type Field, fieldOf, isControl, isOpaque, kindOf, labelOf, textOf } from '../dom/fields';
import { noteMaskedAround } from '../dom/masking';
import { idOf } from '../dom/node-ids';
import { type ChangeWatcher, LONGEST_QUICK_READ } from './changes';
import type { LiveGesture } from './gestures';
import type { Journal } from './journal';

export class DraftWatcher {
  #lastEditor: WeakRef<Field> | undefined;

  constructor(
    private readonly journal: Journal,
    private readonly changes: ChangeWatcher,
  ) {}

  /** The change that the field now holds, if any. */
  of(field: Element | undefined): OpenChange | undefined {
    return field && draftAt(this.journal.state, idOf(field));
  }

  /**
   * Starts following a field from its present content. Undefined if the element takes no input. `hasChanged` says that
   * a field which is new to the agent has changed already, so its earlier content is unknown.
   */
  touch(field: Field, hasChanged = false): OpenChange | undefined {
    const known = this.of(field);
    const kind = known ? undefined : kindOf(field);
    if (!kind) return known;
    if (field.isContentEditable) this.#lastEditor = new WeakRef(field);
    const content = contentOf(field);
    const first = firstState(content, content.length > LONGEST_QUICK_READ ? '' : textOf(field), isOpaque(field));
    const draft = hasChanged ? { ...first, before: null } : first;
    this.changes.add(kind, field, { label: labelOf(field), field: { draft, fillsFrame: field === document.body } });
    return this.of(field);
  }

  /** Call before the journal and the page hear of the gesture. */
  prepareFor({ start, event, field, button }: LiveGesture): void {
    if (start.kind === 'press' && field) noteMaskedAround(field);
    // A choice may be made with no pointer or key before it.
    if (field) this.touch(field, start.kind === 'choose' || event?.type === 'input');
    // A toolbar changes an editor with no event at all.
    const editor = button && this.#lastEditor?.deref();
    if (editor?.isConnected) this.touch(editor);
  }

  onInput(event: Event): void {
    const [field, { last }] = [fieldOf(event), this.journal];
    if (!last || !field || Date.now() - last.until > ANSWER_MS) return;
    // Autofill and a toolbar's `execCommand` change a field that the user has not been in.
    const change = this.touch(field, true)?.id;
    const read = isControl(field) && { content: contentOf(field), text: textOf(field) };
    if (change !== undefined) this.journal.send({ type: 'input', change, ...read });
  }
}
