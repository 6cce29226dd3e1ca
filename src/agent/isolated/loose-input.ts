// Input that goes to no field: what the page makes of it cannot be seen.
import { isDrag, listen, targetOf } from '../listen';
import type { TypedText } from '../protocol';
import { type Change, isText } from '../rules/observations';
import { mayBeSecret } from '../rules/secrets';
import type { Changes } from './changes';
import type { Drafts } from './drafts';
import { Drawing, surfaceOf } from './drawing';
import type { Field } from './fields';
import { FollowedChange } from './followed-change';
import type { Gesture, Gestures } from './gestures';
import { hintsOf } from './masking';
import { isDrawn } from './page-text';

const MOST_LETTERS = 100_000;
/** Finding, printing, saving and zooming change nothing. */
const READING_SHORTCUT = /^([fgkps0=+/-]|F\d+|Tab|Page.*)$/i;

const layoutOf = ({ offsetLeft, offsetTop, style }: Field) => `${offsetLeft} ${offsetTop} ${style?.transform}`;
const caretOf = () => `${getSelection()?.type} ${getSelection()?.anchorOffset} ${getSelection()?.focusOffset}`;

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
  let press: { event: PointerEvent; target: Field; layout: string; caret: string; isDrag: boolean } | undefined;

  /** There is one of each kind for each form, and one for the rest of the page. */
  function note(kind: Change['kind'], target: Element, text = ''): LooseInput {
    const element = target.closest('form') ?? document.documentElement;
    const known = changes.all.find((change) => change.kind === kind && change.element === element);
    const change = (known as LooseInput | undefined) ?? changes.add(new LooseInput(kind, element, gestures));
    change.text = (change.text + text).slice(-MOST_LETTERS);
    change.noteChanged(gestures.last);
    return change;
  }

  function drawingAt(target: Element): Drawing | undefined {
    const surface = surfaceOf(target);
    const known = changes.all.find((change) => change instanceof Drawing && change.element === surface);
    return (known as Drawing | undefined) ?? (surface && changes.add(new Drawing('drawing', surface, gestures)));
  }

  function onKey(gesture: Gesture, target: Element): void {
    const { kind, event, text, erases } = gesture;
    if (event?.type === 'drop') note('drag', target);
    else if (event?.type === 'paste') note('paste', target, text);
    // The space bar scrolls, unless typing is under way.
    else if (kind === 'edit' && (erases || text !== ' ' || changes.all.some((change) => change.kind === 'key')))
      note('key', target, text);
    else if (kind === 'enter' || (kind === 'shortcut' && !READING_SHORTCUT.test((event as KeyboardEvent).key)))
      setTimeout(() => event?.defaultPrevented && note('key', target));
  }

  function startPress(event: PointerEvent): void {
    const target = targetOf(event);
    const draft = drafts.of(gestures.last?.field);
    press =
      draft && isText(draft) ? undefined : { event, target, layout: layoutOf(target), caret: caretOf(), isDrag: false };
    const { last } = gestures;
    if (!press || !last || event.button > 0) return;
    if (target.localName === 'canvas') note('canvas', target);
    else drawingAt(target)?.touch(last);
    // A toolbar acts on a drawing too.
    if (last.button) for (const svg of document.querySelectorAll('svg:not(svg *)')) drawingAt(svg)?.touch(last);
  }

  function endPress(): void {
    if (!press?.isDrag) return;
    const { target, layout, caret } = press;
    const hasSelected = getSelection()?.type === 'Range' && caretOf() !== caret && layoutOf(target) === layout;
    const drawing = drawingAt(target);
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
  listen('pointerup pointercancel', ({ type }) => {
    if (type === 'pointerup') endPress();
    press = undefined;
  });
  return note;
}
