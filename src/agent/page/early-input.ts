import { answer, post } from '../channel';
import { isDrag, isPrintable, listen, targetOf, USE_EVENTS } from '../listen';
import { EARLIER_INPUT, type EarlierInput } from '../protocol';

const MOST_FIELDS = 50;
const MOST_KEYS = 2000;
const NO_PLAIN_PRESS = 'input,textarea,select,label,canvas,[contenteditable]';

export function filesOf(list: FileList | null | undefined): EarlierInput['files'] {
  return [...(list ?? [])].map(({ name, size }) => ({ name, size }));
}

/**
 * A subframe gets its agent only once it is used, which takes a moment. This notes what the user enters until then,
 * and hands it over. Returns whether the user has been in the frame.
 */
export function watchEarlyInput(late: boolean): () => boolean {
  let touched = false;
  let presses = 0;
  let noted: { element: HTMLInputElement; input: EarlierInput }[] | null = [];

  function note(event: KeyboardEvent & ClipboardEvent & DragEvent): void {
    const element = targetOf(event);
    const isKey = event.type === 'keydown';
    const isPress = event.type.startsWith('pointer');
    const isEditingKey = isPrintable(event) || /^(Delete|Backspace)$/.test(event.key);
    if (!noted || (isKey && !isEditingKey) || (event.type === 'pointerdown' && element.localName !== 'canvas')) return;
    let input = noted.find((entry) => entry.element === element && !entry.input.wasMasked)?.input;
    if (!input) {
      // A choice has no event before it changes, and an editor's markup is for the agent to read.
      const before = event.type === 'input' ? null : (element.value ?? (element.textContent ? null : ''));
      input = { before, text: null, keys: '', files: [] };
      if (noted.length < MOST_FIELDS) noted.push({ element, input });
    }
    const given = event.clipboardData ?? event.dataTransfer;
    const written = isKey ? (isPrintable(event) ? event.key : '') : (given?.getData('text') ?? '');
    input.keys = (input.keys + written).slice(-MOST_KEYS);
    if (isPress || given) input.gesture = given ? 'paste' : element.localName === 'canvas' ? 'canvas' : 'drag';
    if (event.type === 'input') input.text = element.value ?? element.textContent;
    if (given?.files.length || element.files) input.files = filesOf(given?.files ?? element.files);
  }

  listen<Parameters<typeof note>[0]>(USE_EVENTS, (event) => {
    // The first press may be on the button that shows a password.
    for (const element of touched ? [] : document.querySelectorAll<HTMLInputElement>('input[type=password]'))
      noted?.push({ element, input: { before: null, text: null, keys: '', files: [], wasMasked: true } });
    touched = true;
    if (noted && event.type === 'pointerdown' && !targetOf(event).closest(NO_PLAIN_PRESS)) presses++;
    note(event);
  });
  let pressedAt: PointerEvent | undefined;
  let endsDrag = false;
  listen<PointerEvent & Parameters<typeof note>[0]>('pointerdown pointerup', (event) => {
    endsDrag = Boolean(
      event.type === 'pointerup' && pressedAt && isDrag(pressedAt, event) && getSelection()?.type !== 'Range',
    );
    if (endsDrag) note(event);
    pressedAt = noted && event.type === 'pointerdown' ? event : undefined;
  });
  answer('early-drag', () => endsDrag);
  answer('replay', () => {
    if (!noted) return undefined;
    for (const { element, input } of noted) post(element.isConnected ? element : document, EARLIER_INPUT, input);
    if (presses > 0) post(document, EARLIER_INPUT, { before: null, text: null, keys: '', files: [], presses });
    noted = null;
    return !late;
  });
  return () => touched;
}
