import { FREE_PRESSES, NO_TALLY } from '../../graph/work-rules';
import { answer, post } from '../channel';
import { fileNames, isDrag, isPrintable, listen, targetOf, USE_EVENTS } from '../listen';
import { EARLIER_INPUT, type EarlierEntry, type EarlierInput } from '../protocol';

// Taken now, because the page may replace it later.
const { WeakRef: Ref } = globalThis;

const MOST_NOTES = 50;
const MOST_KEYS = 2000;
const NO_PLAIN_PRESS = 'input,textarea,select,label,canvas,[contenteditable]';

type AnyInput = KeyboardEvent & InputEvent & ClipboardEvent & DragEvent & PointerEvent;

/**
 * A subframe gets its agent only once it is used, which takes a moment. This notes what the user enters until then,
 * and hands it over. Returns whether the user has been in the frame.
 */
export function watchEarlyInput(late: boolean): () => boolean {
  let touched = false;
  let presses = 0;
  /** The last event was a key, a paste or a drop, so the `beforeinput` that follows says nothing new. */
  let isAnnounced = false;
  let noted: { element: WeakRef<Element>; input: EarlierInput }[] | null = [];

  function add(element: Element, input: EarlierInput): void {
    if (noted && noted.length < MOST_NOTES) noted.push({ element: new Ref(element), input });
  }

  function entryAt(element: HTMLInputElement, hasChanged: boolean): EarlierEntry {
    const known = noted?.find((note) => note.element.deref() === element && note.input.type === 'entered');
    if (known) return known.input as EarlierEntry;
    // A choice has no event before it changes, and an editor's markup is for the agent to read.
    const before = hasChanged ? null : (element.value ?? (element.textContent ? null : ''));
    const entry: EarlierEntry = { type: 'entered', by: 'key', before, text: null, keys: '' };
    add(element, entry);
    return entry;
  }

  function textIn(event: AnyInput): string {
    if (event.type === 'keydown') return isPrintable(event) ? event.key : '';
    if (event.type === 'beforeinput') return isAnnounced || event.isComposing ? '' : (event.data ?? '');
    return (event.clipboardData ?? event.dataTransfer)?.getData('text') ?? '';
  }

  function note(event: AnyInput): void {
    const [{ type }, element] = [event, targetOf(event)];
    const isEditingKey = isPrintable(event) || /^(Delete|Backspace)$/.test(event.key);
    if ((type === 'keydown' && !isEditingKey) || (type === 'pointerdown' && element.localName !== 'canvas')) return;
    const given = event.clipboardData ?? event.dataTransfer;
    const names = fileNames(given?.files ?? (type === 'input' ? element.files : null));
    if (names.length > 0) {
      add(element, { type: 'files', names });
      return;
    }
    const entry = entryAt(element, type === 'input');
    entry.keys = (entry.keys + textIn(event)).slice(-MOST_KEYS);
    isAnnounced = type === 'keydown' || Boolean(given);
    if (given || type.startsWith('pointer')) entry.by = given ? 'paste' : 'drag';
    if (type === 'input') entry.text = element.value ?? element.textContent;
  }

  listen<AnyInput>(USE_EVENTS, (event) => {
    // The first press may be on the button that shows a password.
    for (const element of touched || !noted ? [] : document.querySelectorAll('input[type=password]'))
      add(element, { type: 'masked' });
    touched = true;
    if (!noted) return;
    if (event.type === 'pointerdown' && !targetOf(event).closest(NO_PLAIN_PRESS)) presses++;
    note(event);
  });
  let pressedAt: Pick<PointerEvent, 'clientX' | 'clientY'> | undefined;
  let endsDrag = false;
  listen<AnyInput>('pointerdown pointerup', (event) => {
    const { type, clientX, clientY } = event;
    endsDrag = Boolean(
      type === 'pointerup' && pressedAt && isDrag(pressedAt, event) && getSelection()?.type !== 'Range',
    );
    if (endsDrag && noted) note(event);
    pressedAt = noted && type === 'pointerdown' ? { clientX, clientY } : undefined;
  });
  answer('early-drag', () => endsDrag);
  answer('replay', () => {
    if (!noted) return undefined;
    for (const { element, input } of noted) {
      const target = element.deref();
      post(target?.isConnected ? target : document, EARLIER_INPUT, input);
    }
    // Whether the page answered is not known, so these only use up the free presses.
    const tally = { ...NO_TALLY, presses: Math.min(presses, FREE_PRESSES) };
    if (presses > 0) post(document, EARLIER_INPUT, { type: 'moves', tally, isAll: false } satisfies EarlierInput);
    noted = null;
    return !late;
  });
  return () => touched;
}
