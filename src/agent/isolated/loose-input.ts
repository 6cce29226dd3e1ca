// Input that goes to no field: what the page makes of it cannot be seen.
import { ask } from '../channel';
import { isDrag, listen, targetOf } from '../listen';
import type { TypedText } from '../protocol';
import { type Change, isText } from '../rules/observations';
import { mayBeSecret } from '../rules/secrets';
import type { Changes } from './changes';
import type { Drafts } from './drafts';
import { Drawing, surfaceOf } from './drawing';
import type { Field } from './fields';
import { FollowedChange } from './followed-change';
import { type Gesture, type Gestures, SAME_GESTURE_MS } from './gestures';
import { hintsOf } from './masking';
import { isDrawn } from './page-text';
import { BUTTON, ROW } from './place';

const MOST_LETTERS = 100_000;
/** Finding, printing, saving and zooming change nothing. */
const READING_SHORTCUT = /^([fgkps0=+/-]|F\d+|Tab|Page.*)$/i;

interface Press {
  event: PointerEvent;
  target: Field;
  layout: string;
  caret: string;
  isDrag: boolean;
  drawing?: Drawing;
  hasRowMoved(): boolean;
}

const layoutOf = ({ offsetLeft, offsetTop, style }: Field) => `${offsetLeft} ${offsetTop} ${style?.transform}`;
const caretOf = () => `${getSelection()?.type} ${getSelection()?.anchorOffset} ${getSelection()?.focusOffset}`;

/** Returns whether the row that a button is in has since left its list, or changed places in it. */
function watchRow(button: Element | undefined): () => boolean {
  const row = button?.closest(ROW);
  const [list, previous] = [row?.parentElement, row?.previousElementSibling];
  const count = list?.childElementCount ?? 0;
  if (!row || !list) return () => false;
  return () =>
    list.isConnected &&
    list.childElementCount === count - Number(!row.isConnected) &&
    (!row.isConnected || row.previousElementSibling !== previous);
}

/** Many editors take the pointer in an empty layer above their canvas, or keep the canvas in a closed shadow tree. */
function isOnCanvas(event: PointerEvent): boolean {
  const target = targetOf(event);
  const root =
    (target instanceof HTMLElement && chrome.dom.openOrClosedShadowRoot(target)) || (target.getRootNode() as Document);
  const isBare = target.localName === 'canvas' || (!target.textContent.trim() && !target.closest(`${BUTTON},a,img`));
  return isBare && root.elementsFromPoint(event.clientX, event.clientY).some(({ localName }) => localName === 'canvas');
}

class LooseInput extends FollowedChange {
  text = '';

  override typedText(): TypedText[] {
    const isWanted = this.text.length > 3 && !mayBeSecret(hintsOf(this.element as Field), this.text);
    return isWanted ? [{ label: '', text: this.text }] : [];
  }

  override observe(): Change {
    this.facts.isEchoed ||= isDrawn(this.text);
    return super.observe();
  }
}

/** Returns how to note such input that came before the agent. */
export function watchLooseInput(gestures: Gestures, changes: Changes, drafts: Drafts) {
  let press: Press | undefined;

  /** There is one of each kind for each form, and one for the rest of the page. */
  function note(kind: Change['kind'], target: Element, text = ''): LooseInput {
    const change = changes.ensure(LooseInput, kind, target.closest('form') ?? document.documentElement);
    change.text = (change.text + text).slice(-MOST_LETTERS);
    change.noteChanged(gestures.last);
    return change;
  }

  function drawingAt(target: Element): Drawing | undefined {
    const surface = surfaceOf(target);
    return surface && changes.ensure(Drawing, 'drawing', surface);
  }

  function onKey(gesture: Gesture, target: Element): void {
    const { kind, event, text, erases } = gesture;
    if (event?.type === 'drop') note('drag', target);
    else if (event?.type === 'paste') note('paste', target, text);
    // The space bar scrolls, unless typing is under way.
    else if (kind === 'edit' && (erases || text !== ' ' || changes.all.some((change) => change.kind === 'key')))
      note('key', target, text);
    // Arrows turn pages and move through widgets. On anything else they nudge it.
    else if (
      kind === 'enter' ||
      (kind === 'move' && target !== document.body && !target.role) ||
      (kind === 'shortcut' && !READING_SHORTCUT.test((event as KeyboardEvent).key))
    )
      setTimeout(() => event?.defaultPrevented && note('key', target));
  }

  function startPress(event: PointerEvent): void {
    const target = targetOf(event);
    const draft = drafts.of(gestures.last?.field);
    press =
      draft && isText(draft)
        ? undefined
        : {
            event,
            target,
            layout: layoutOf(target),
            caret: caretOf(),
            isDrag: false,
            hasRowMoved: watchRow(gestures.last?.button),
          };
    const { last } = gestures;
    if (!press || !last || event.button > 0) return;
    if (isOnCanvas(event)) note('canvas', target);
    press.drawing = drawingAt(target);
    press.drawing?.touch(last);
    // A toolbar acts on a drawing too.
    if (last.button) for (const svg of document.querySelectorAll('svg:not(svg *)')) drawingAt(svg)?.touch(last);
  }

  /** Call once the page has had its turn. */
  function endPress({ event, target, layout, caret, isDrag, drawing, hasRowMoved }: Press): void {
    // A hidden tab runs its timers late, perhaps after the user has given this press up.
    if (event.timeStamp < changes.waivedAt) return;
    if (hasRowMoved()) note('row', document.documentElement);
    if (!isDrag) return;
    const hasSelected = getSelection()?.type === 'Range' && caretOf() !== caret && layoutOf(target) === layout;
    if (drawing) drawing.wasDragged = true;
    else if (!hasSelected) note('drag', target);
  }

  gestures.onBegin((gesture) => {
    const { kind, event, field } = gesture;
    if (kind !== 'press' && event && !drafts.of(field)) onKey(gesture, field ?? document.documentElement);
  });
  listen('pointerdown', startPress);
  listen<PointerEvent>('pointermove', (event) => {
    // In a subframe the agent may arrive half-way through a drag.
    if (event.buttons === 1 && !gestures.last?.event && !press) startPress(event);
    if (press && event.buttons === 1) press.isDrag ||= isDrag(press.event, event);
  });
  // The browser cancels the pointer to scroll by touch, and to start a drag of its own, which ends in `drop`.
  listen('pointerup pointercancel', (event) => {
    const { type } = event;
    const ended = press;
    // An agent that arrives near the end of a drag sees too little of it. The hooks saw where it began.
    if (type === 'pointerup' && !ended?.isDrag && ask('early-drag')) note('drag', targetOf(event));
    if (ended && type === 'pointerup') setTimeout(() => endPress(ended), SAME_GESTURE_MS);
    press = undefined;
  });
  return note;
}
