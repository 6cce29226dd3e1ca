// Turns the gestures that no field takes into moves, and finds which of them only read.
import { NO_TALLY, type Tally } from '../../../graph/work-rules';
import { ask } from '../../channel';
import { isDrag, targetOf } from '../../listen';
import { gestureOf } from '../../state/change-context';
import type { GestureNotes, Id } from '../../state/events';
import type { OpenChange } from '../../state/open-change';
import { drawingAt, shapesIn } from '../dom/drawing';
import { type Field, isVisible } from '../dom/fields';
import { newId, weakly } from '../dom/node-ids';
import {
  isOnCanvas,
  isReadingKey,
  isSteered,
  onlyShows,
  opensSomething,
  placedCaret,
  selectionAt,
} from '../dom/reading';
import { DIALOG } from '../dom/structure';
import type { ChangeWatcher } from './changes';
import type { LiveGesture } from './gestures';
import type { Journal } from './journal';

/** A hand may slip this many pixels on a button, a link or a tab. */
const LONGEST_SLIP = 30;
const ONE_CHANGE: Tally = { ...NO_TALLY, changes: 1 };

/** An SVG, and its shapes before the user began to drag in it. */
interface Drawing {
  id: Id;
  surface: WeakRef<Element>;
  shapes: string | null;
}

/** A press whose button is still down. */
interface Press {
  gesture: Id;
  from: Pick<PointerEvent, 'clientX' | 'clientY'>;
  longestSlip: number | undefined;
  isDrag: boolean;
  target: WeakRef<Field>;
  field?: WeakRef<Field>;
  selection: ReturnType<typeof selectionAt>;
  drawing?: Drawing;
}

/** A field judges what is entered in it. An editor's other commands may change its text with no event. */
export function isMove({ start: { kind }, event, field }: LiveGesture, draft: OpenChange | undefined): boolean {
  if (!event || kind === 'choose') return false;
  if (kind !== 'press' && isReadingKey(event as KeyboardEvent)) return false;
  if (kind === 'move' && field && isSteered(field)) return false;
  const isEditorCommand = kind === 'shortcut' || kind === 'enter' || (event as KeyboardEvent).altKey;
  return !draft || (draft.kind === 'text' && isEditorCommand);
}

export class MoveWatcher {
  #press: Press | undefined;
  /** The drawing that was last dragged in. */
  #drawing: (Drawing & { isAsBefore: boolean }) | undefined;
  /** Something of this document's is being dragged by the browser, so a drop only moves it. */
  #isDraggingOwn = false;

  constructor(
    private readonly journal: Journal,
    private readonly changes: ChangeWatcher,
  ) {}

  /** For moves that the agent did not see being made. */
  addEarlier(kind: 'moves' | 'paste', target: Element, tally: Tally, text = ''): void {
    this.journal.send({ type: 'moved-earlier', change: this.#movesAt(kind, target), at: Date.now(), tally, text });
  }

  /** Call once the journal has heard of the gesture. `isInField`: it is a command in an editor. */
  begin(gesture: LiveGesture, isInField: boolean, canvases: readonly Element[]): void {
    const { start, event, field } = gesture;
    const move = start.source !== 'given' ? 'plain' : this.#isDraggingOwn ? 'drag' : 'paste';
    this.#note({ move });
    if (event?.type === 'pointerdown') this.#onPress(gesture, event as PointerEvent, canvases);
    else this.#add(isInField ? undefined : field);
  }

  /** Looks at what the last move has done. */
  review({ start, path, button }: LiveGesture): void {
    const { last } = this.journal;
    if (!last?.move || last.id !== start.id) return;
    // An undo may come by any key or button, but nothing slow is done between keys.
    if (start.kind !== 'edit' || start.erases) this.#compareDrawing();
    if (start.kind !== 'press' || last.move !== 'plain' || last.isReading) return;
    if (opensSomething(path, button) || placedCaret(path, button)) this.#note({ isReading: true });
    const dialog = path.find((element) => element.matches(DIALOG));
    if (dialog && !isVisible(dialog)) this.journal.send({ type: 'dialog-closed' });
  }

  onPointerMove(event: PointerEvent): void {
    const press = this.#press;
    if (press && event.buttons === 1) press.isDrag ||= isDrag(press.from, event, press.longestSlip);
  }

  /** The browser cancels the pointer to scroll by touch, and to start a drag of its own, which ends in `drop`. */
  onPointerCancel(): void {
    this.#press = undefined;
  }

  onRelease(event: Event): void {
    const press = this.#press;
    this.#press = undefined;
    // An agent that arrives near the end of a drag sees too little of it. The hooks saw where it began.
    if (!press && ask('early-drag')) this.addEarlier('moves', targetOf(event), ONE_CHANGE);
    const gesture = press && gestureOf(this.journal.state, press.gesture);
    if (!press || !gesture) return;
    const isDragged = press.isDrag && gesture.move === 'plain';
    const isReading = gesture.isReading || (isDragged && hasSelected(press));
    if (isDragged) this.#note({ move: 'drag', isReading, drawing: press.drawing?.id }, gesture.id);
    if (isDragged && press.drawing) this.#drawing = { ...press.drawing, isAsBefore: true };
    if (!isReading) this.#add(press.field?.deref(), gesture.id);
  }

  /** A part of the page that was dropped in another frame has changed that frame, which may have no agent. */
  onBrowserDrag(event: DragEvent): void {
    this.#isDraggingOwn = event.type === 'dragstart';
    const target = targetOf(event);
    const wasDroppedElsewhere = this.journal.last?.source !== 'given' && event.dataTransfer?.dropEffect !== 'none';
    if (event.type === 'dragend' && wasDroppedElsewhere && target.matches?.('[draggable=true]'))
      this.addEarlier('moves', target, ONE_CHANGE);
  }

  #note(notes: GestureNotes, gesture?: Id): void {
    this.journal.send({ type: 'gesture-noted', gesture, notes });
  }

  #movesAt(kind: 'moves' | 'paste', target: Element | undefined): Id {
    return this.changes.ensure(kind, target?.closest('form') ?? document.documentElement);
  }

  #onPress({ start, path, button, field }: LiveGesture, event: PointerEvent, canvases: readonly Element[]): void {
    const [target, { clientX, clientY }] = [targetOf(event), event];
    if (event.button === 0 && isOnCanvas(event, canvases)) this.#note({ move: 'canvas' });
    const surface = drawingAt(target);
    const isOpen = this.#drawing?.surface.deref() === surface && !this.#drawing?.isAsBefore;
    const fresh = (of: Element) => ({ id: newId(), surface: new WeakRef(of), shapes: shapesIn(of) });
    this.#press = {
      gesture: start.id,
      from: { clientX, clientY },
      longestSlip: button || onlyShows(path) ? LONGEST_SLIP : undefined,
      isDrag: false,
      target: new WeakRef(target),
      field: weakly(field),
      selection: selectionAt(target),
      drawing: surface && (isOpen ? this.#drawing : fresh(surface)),
    };
  }

  #compareDrawing(): void {
    const drawing = this.#drawing;
    if (!drawing) return;
    const isAsBefore = drawing.shapes !== null && shapesIn(drawing.surface.deref()) === drawing.shapes;
    this.#drawing = { ...drawing, isAsBefore };
    this.journal.send({ type: 'drawing-compared', drawing: drawing.id, isAsBefore });
  }

  /** A form's own button, and the space between its controls, change nothing in it. */
  #add(field: Field | undefined, id = this.journal.last?.id): void {
    const gesture = gestureOf(this.journal.state, id);
    if (!gesture) return;
    const { kind, move, button, submitted } = gesture;
    const isInForm = move !== 'plain' || kind !== 'press' || (button !== undefined && submitted === undefined);
    const change = this.#movesAt(move === 'paste' ? 'paste' : 'moves', isInForm ? field : undefined);
    this.journal.send({ type: 'moved', change, gesture: gesture.id });
  }
}

function hasSelected({ target, selection }: Press): boolean {
  const element = target.deref();
  const now = element && selectionAt(element);
  return Boolean(now?.range && now.range !== selection.range && now.layout === selection.layout);
}
