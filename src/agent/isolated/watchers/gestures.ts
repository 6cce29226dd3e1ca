// Reads the user's gestures from their events.
import { isPrintable, targetOf } from '../../listen';
import type { GestureStart, Id } from '../../state/events';
import { ANSWER_MS, isTyping, SAME_GESTURE_MS } from '../../state/gesture-state';
import { type Field, fieldAt, fieldOf, hasEditContext } from '../dom/fields';
import { idOf, newId } from '../dom/node-ids';
import { isFind, onlyShows } from '../dom/reading';
import { buttonLabel } from '../dom/scene';
import { BUTTON, DIALOG, LINK, SUBMIT } from '../dom/structure';
import { NEAR } from '../dom/vicinity';
import type { Journal } from './journal';

/** A gesture with its nodes. No watcher keeps one: they keep numbers and weak references. */
export interface LiveGesture {
  readonly start: GestureStart;
  /** Its first event. There is none for a gesture that came before the agent, or in another frame. */
  readonly event?: Event;
  readonly path: readonly Element[];
  readonly field?: Field;
  readonly button?: Element;
}

type Reading = Pick<GestureStart, 'kind'> & Partial<GestureStart>;
export type EditingEvent = InputEvent & ClipboardEvent & DragEvent;

const PRESSABLE = `${BUTTON},a,[role=menuitem],[role=link],[onclick]`;

const isCancelButton = (button: Element | null) =>
  Boolean(button?.matches('[formnovalidate],[formmethod=dialog],[method=dialog] *'));

function buttonIn(path: readonly Element[]): Element | undefined {
  const [target] = path;
  const isField = target?.closest('label') || (target?.matches('input,select,textarea') && !target.matches(BUTTON));
  if (!target || isField || onlyShows(path)) return undefined;
  const looksPressable = getComputedStyle(target).cursor === 'pointer';
  return path.find((element) => element.matches(PRESSABLE)) ?? (looksPressable ? target : undefined);
}

function readKey(event: KeyboardEvent): Reading | undefined {
  const { key, ctrlKey, metaKey, altKey } = event;
  if (/^(Shift|Control|Alt|AltGraph|Meta|CapsLock)$/.test(key)) return undefined;
  if ((key === 'Enter' || key === ' ') && targetOf(event).matches?.(PRESSABLE)) return { kind: 'press' };
  if (key === 'Process' || event.isComposing) return { kind: 'edit' };
  if (key === 'Enter') return { kind: ctrlKey || metaKey ? 'shortcut' : 'enter' };
  if (key === 'Escape') return { kind: 'escape' };
  if (isPrintable(event)) return { kind: 'edit', text: key };
  if (/^(Backspace|Delete)$/.test(key) || ((ctrlKey || metaKey) && /^[zyx]$/i.test(key)))
    return { kind: 'edit', erases: true };
  const isShortcut = (ctrlKey || metaKey || altKey) && !/^([acv]|Arrow.*|Home|End)$/i.test(key);
  return { kind: isShortcut ? 'shortcut' : 'move', isFind: isFind(event) };
}

/** A gesture of which little is known. */
export const assumedGesture = (known: Reading): LiveGesture => ({
  start: { id: newId(), at: Date.now(), source: 'unheard', near: [], groups: [], text: '', erases: false, ...known },
  path: [],
});

function gestureOf(event: Event, reading: Reading): LiveGesture {
  const path = event.composedPath().filter((target) => target instanceof Element);
  const field = fieldOf(event);
  const button = reading.kind === 'press' ? buttonIn(path) : undefined;
  // Many pages cancel the click on a submit button and send the form themselves, so no `submit` event comes.
  const submitted = button?.matches(SUBMIT) && !isCancelButton(button) ? (button as Field).form : undefined;
  // Typing is no command, so it does not matter what it was near.
  const around = reading.kind === 'edit' ? [] : path;
  const { start } = assumedGesture({
    source: 'other',
    field: idOf(field),
    near: around.slice(0, NEAR + 2).map((element) => idOf(element)),
    groups: around.filter((element) => element.matches(`form,${DIALOG}`)).map((element) => idOf(element)),
    button: button && buttonLabel(button),
    submitted: idOf(submitted),
    isReset: button?.matches('[type=reset]'),
    isOnLink: !isTyping(reading) && path.some((element) => element.matches(LINK)),
    ...reading,
  });
  return { start, event, path, field, button };
}

/** Each method gives the gesture that the event begins, if it begins one. */
export class GestureReader {
  /** A key that is down and has not typed yet. A slow page can hold up its next event for any time. */
  #keyInProgress: Id | undefined;
  /** The last gesture whose text has arrived. */
  #written: Id | undefined;

  constructor(private readonly journal: Journal) {}

  key(event: KeyboardEvent): LiveGesture | undefined {
    const reading = readKey(event);
    const gesture = reading && gestureOf(event, { ...reading, source: 'key' });
    this.#keyInProgress = gesture?.start.id;
    return gesture;
  }

  keyEnded(): void {
    this.#keyInProgress = undefined;
  }

  press(event: Event): LiveGesture {
    return gestureOf(event, { kind: 'press', source: 'pointer' });
  }

  /** Assistive technology clicks with no pointer or key before it. */
  click(event: Event): LiveGesture | undefined {
    const isAlone = Date.now() - (this.journal.last?.until ?? 0) > ANSWER_MS && navigator.userActivation.isActive;
    return isAlone ? gestureOf(event, { kind: 'press' }) : undefined;
  }

  editing(event: EditingEvent): LiveGesture | undefined {
    const { type, inputType = '' } = event;
    const given = event.clipboardData ?? event.dataTransfer;
    const isLineBreak = /^insert(LineBreak|Paragraph)/.test(inputType);
    // An EditContext tells of its text itself.
    if (inputType === 'insertText' && hasEditContext(targetOf(event))) return undefined;
    const continues = () =>
      event.isComposing || isLineBreak ? this.#followsLast(fieldOf(event)) : this.#isAnnounced(fieldOf(event));
    if (type === 'beforeinput' && continues()) return undefined;
    const isWritten = type !== 'compositionstart' && !event.isComposing;
    return gestureOf(event, {
      kind: given?.files.length ? 'choose' : isLineBreak ? 'enter' : 'edit',
      source: type === 'paste' || type === 'drop' ? 'given' : type === 'cut' ? 'key' : 'other',
      text: isWritten ? (event.data ?? (type === 'cut' ? '' : (given?.getData('text') ?? ''))) : '',
      erases: type === 'cut' || /^(delete|history)/.test(inputType),
    });
  }

  /** For text that went into an EditContext. */
  text(editor: Element, text: string): LiveGesture | undefined {
    const field = fieldAt(editor);
    const { last } = this.journal;
    if (this.#isAnnounced(field) && (last?.text || last?.erases)) return undefined;
    return { ...assumedGesture({ kind: 'edit', source: 'other', field: idOf(field), text }), field, path: [editor] };
  }

  /** A script's `click()` or `execCommand()` also fires a trusted event, but without a gesture. */
  input(event: InputEvent): LiveGesture | undefined {
    const isChoice = !(event instanceof InputEvent);
    // Some dictation tools write into the focused field by `execCommand()`, which announces nothing.
    const isUnannounced = event.inputType === 'insertText' && Date.now() - (this.journal.last?.until ?? 0) > ANSWER_MS;
    if (!isChoice && !isUnannounced) return undefined;
    const { isActive, hasBeenActive } = navigator.userActivation;
    const isUsers = isActive || (hasBeenActive && targetOf(event).matches(':focus,[type=file]'));
    return isUsers
      ? gestureOf(event, isChoice ? { kind: 'choose' } : { kind: 'edit', text: event.data ?? '' })
      : undefined;
  }

  /** For the later events of the last gesture. */
  continued(event: Event): void {
    const [{ last }, at] = [this.journal, Date.now()];
    if (!last || (event.type !== 'pointerup' && at - last.until > ANSWER_MS)) return;
    const isSubmit = event.type === 'submit' && !isCancelButton((event as SubmitEvent).submitter);
    this.journal.send({ type: 'gesture-continued', at, submitted: isSubmit ? idOf(event.target) : undefined });
  }

  #followsLast(field: Field | undefined): boolean {
    const { last } = this.journal;
    if (!last || last.field !== idOf(field)) return false;
    return last.id === this.#keyInProgress || Date.now() - last.until < SAME_GESTURE_MS;
  }

  /** A key, a paste or a drop says what it writes, and the text that arrives next is that. Any more is new. */
  #isAnnounced(field: Field | undefined): boolean {
    const { last } = this.journal;
    if (last?.kind !== 'edit' || last.source === 'other' || last.id === this.#written) return false;
    this.#written = last.id;
    return this.#followsLast(field);
  }
}
