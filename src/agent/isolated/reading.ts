// What tells a gesture that only reads from one that may change something.
import { targetOf } from '../listen';
import { type Field, isOpaque } from './fields';
import type { Gesture } from './gestures';
import { ancestorsOf, BUTTON } from './structure';

const OPENS =
  '[aria-expanded],[aria-haspopup]:not([aria-haspopup=false]),[aria-sort],[popovertarget],[role=tab],summary';
const STEERED = '[role=tablist],[role=menu],[role=menubar],[role=tree]';
/** Moving the focus, finding, printing, saving, copying and zooming change nothing. */
const READING_KEY = /^(Tab|Escape|F\d+|Page.*)$/;
const READING_SHORTCUT = /^[acfgkps0=+/-]$/i;
/** A layer above a canvas has at most a few labels in it. */
const LONGEST_LABELS = 100;

export const isFind = ({ event }: Gesture) =>
  event instanceof KeyboardEvent && (event.ctrlKey || event.metaKey) && /^f$/i.test(event.key);

export function isReadingKey({ kind, event, field }: Gesture): boolean {
  const { key = '', ctrlKey, metaKey } = event as KeyboardEvent;
  if (READING_KEY.test(key) || ((ctrlKey || metaKey) && READING_SHORTCUT.test(key))) return true;
  return kind === 'move' && Boolean(field?.closest(STEERED));
}

/** The markup declares what was pressed as a fold, a tab, a menu or a column's heading. Some say so only once pressed. */
export function opensSomething({ path, button }: Gesture): boolean {
  const elements = path.filter((target) => target instanceof Element);
  // A control's own parts may look pressable. What is around a real button does not speak for it.
  const last = button?.matches(BUTTON) ? elements.indexOf(button) : 2;
  return elements.slice(0, last + 1).some((element) => element.matches(OPENS));
}

/** The press put the caret into an editor that draws its own text, and takes the keys in a field out of sight. */
export function placedCaret({ path, button }: Gesture): boolean {
  const focused = document.activeElement as Field | null;
  if (button || !focused || !isOpaque(focused)) return false;
  return ancestorsOf(focused, 2).some((editor) => editor !== document.body && path.includes(editor));
}

/** Many editors take the pointer in an empty layer above their canvas, or keep the canvas in a closed shadow tree. */
export function isOnCanvas(event: PointerEvent): boolean {
  const target = targetOf(event);
  if (target.localName === 'canvas') return true;
  const root =
    (target instanceof HTMLElement && chrome.dom.openOrClosedShadowRoot(target)) || (target.getRootNode() as Document);
  if (!root.elementsFromPoint(event.clientX, event.clientY).some(({ localName }) => localName === 'canvas'))
    return false;
  const hasOwnText = [...target.childNodes].some((node) => node instanceof Text && node.data.trim());
  return !hasOwnText && !target.closest(`${BUTTON},a,img`) && (target.innerText ?? '').length < LONGEST_LABELS;
}

const layoutOf = ({ offsetLeft, offsetTop, style }: Field) => `${offsetLeft} ${offsetTop} ${style?.transform}`;
const caretOf = () => `${getSelection()?.type} ${getSelection()?.anchorOffset} ${getSelection()?.focusOffset}`;

/** Call as a press begins. Returns whether it has since selected text, and left what was pressed in its place. */
export function watchSelecting(target: Field): () => boolean {
  const [layout, caret] = [layoutOf(target), caretOf()];
  return () => getSelection()?.type === 'Range' && caretOf() !== caret && layoutOf(target) === layout;
}

/** Whether going from one address to the other shows another view, and not just another place in this one. */
export function leavesView(from: string, to: string): boolean {
  const [[fromPath, fromHash = ''], [toPath, toHash = '']] = [from.split('#'), to.split('#')];
  const isPlace = () => toHash === '' || document.getElementById(toHash) || document.querySelector(':target');
  return fromPath !== toPath || (fromHash !== toHash && !isPlace());
}
