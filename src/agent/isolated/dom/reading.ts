// What tells a gesture that only reads from one that may change something.
import { isDecoration, targetOf } from '../../listen';
import { type Field, isOpaque } from './fields';
import { sizeOf } from './page-parts';
import { ancestorsOf, BUTTON } from './structure';

const OPENS =
  '[aria-expanded]:not([role=tabpanel]),[aria-haspopup]:not([aria-haspopup=false]),[aria-sort],[popovertarget],[role=tab],summary';
const ONLY_SHOWS = '[role=tab],summary,a[href]:not([href^="#"],[href^="javascript:"],[href=""],[role=button])';
const STEERED = '[role=tablist],[role=menu],[role=menubar],[role=tree]';
/** Moving the focus, finding, printing, saving, copying and zooming change nothing. */
const READING_KEY = /^(Tab|Escape|F\d+|Page.*)$/;
const READING_SHORTCUT = /^[acfgkps0=+/-]$/i;
/** A layer above a canvas has at most a few labels in it. */
const [LONGEST_LABELS, LARGEST_LAYER] = [100, 2000];

/** A link or a tab only shows something else, so it is no button. */
export const onlyShows = (path: readonly Element[]) => path.some((element) => element.matches(ONLY_SHOWS));

export const isFind = ({ ctrlKey, metaKey, key }: KeyboardEvent) => (ctrlKey || metaKey) && /^f$/i.test(key);

export const isPagingKey = ({ key }: KeyboardEvent) => /^Page/.test(key);

export const isReadingKey = ({ key = '', ctrlKey, metaKey }: KeyboardEvent) =>
  READING_KEY.test(key) || ((ctrlKey || metaKey) && READING_SHORTCUT.test(key));

/** Arrow keys here only move through tabs, a menu or a tree. A panel is not one of its tabs. */
export const isSteered = (element: Element) => Boolean(element.closest(`${STEERED},[role=tabpanel]`)?.matches(STEERED));

/** The markup declares what was pressed as a fold, a tab, a menu or a column's heading. Some say so only once pressed. */
export function opensSomething(path: readonly Element[], button: Element | undefined): boolean {
  // A control's own parts may look pressable. What is around a real button does not speak for it.
  const last = button?.matches(BUTTON) ? path.indexOf(button) : 2;
  return path.slice(0, last + 1).some((element) => element.matches(OPENS));
}

/** The press put the caret into an editor that draws its own text, and takes the keys in a field out of sight. */
export function placedCaret(path: readonly Element[], button: Element | undefined): boolean {
  const focused = document.activeElement as Field | null;
  if (button || !focused || !isOpaque(focused)) return false;
  return ancestorsOf(focused, 2).some((editor) => editor !== document.body && path.includes(editor));
}

/** Many editors take the pointer in an empty layer above their canvas, or keep the canvas in a closed shadow tree. */
export function isOnCanvas(event: PointerEvent, canvases: readonly Element[]): boolean {
  const { clientX: x, clientY: y } = event;
  const target = targetOf(event);
  if (target.localName === 'canvas') return true;
  const shadow = target instanceof HTMLElement ? chrome.dom.openOrClosedShadowRoot(target) : null;
  const isUnder = (canvas: Element) => {
    const { left, right, top, bottom } = canvas.getBoundingClientRect();
    return left <= x && x <= right && top <= y && y <= bottom;
  };
  // Asking what is under a point is slow in some layouts, so it is asked only where a canvas may be.
  if (![...canvases, ...(shadow?.querySelectorAll('canvas') ?? [])].some(isUnder)) return false;
  const root = shadow ?? (target.getRootNode() as Document);
  if (!root.elementsFromPoint(x, y).some(({ localName }) => localName === 'canvas')) return false;
  if (target.closest(`${BUTTON},a,img`) || sizeOf(target, LARGEST_LAYER) > LARGEST_LAYER) return false;
  const hasOwnText = [...target.childNodes].some((node) => node instanceof Text && node.data.trim());
  return !hasOwnText && (target.innerText ?? '').length < LONGEST_LABELS;
}

/** Taken as a press begins and ends. It has selected text if the selection differs, and the layout does not. */
export function selectionAt({ offsetLeft, offsetTop, style }: Field) {
  const { type, anchorOffset, focusOffset } = getSelection() ?? {};
  const layout = `${offsetLeft} ${offsetTop} ${style?.transform}`;
  return { layout, range: type === 'Range' ? `${anchorOffset} ${focusOffset}` : null };
}

/** Whether going from one address to the other shows another view, and not just another place in this one. */
export function leavesView(from: string, to: string): boolean {
  const [[fromPath, fromHash = ''], [toPath, toHash = '']] = [from.split('#'), to.split('#')];
  const isPlace = () => toHash === '' || document.getElementById(toHash) || document.querySelector(':target');
  return fromPath !== toPath || (fromHash !== toHash && !isPlace());
}

/** Shorter sounds are a game's. */
const SHORTEST_TRACK_S = 30;

/** Whether a player's event may be the user's doing. A background video starts, stops and goes round by itself. */
export function mayBeWorked({ type, target }: Event): boolean {
  const player = target as HTMLMediaElement;
  const { localName, duration, loop, currentTime } = player;
  if (isDecoration(player) || (type === 'seeking' && loop && currentTime < 1)) return false;
  return localName === 'video' || !(duration < SHORTEST_TRACK_S);
}
