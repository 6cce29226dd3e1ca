import type { Tally } from '../../graph/work-rules';
import { addListener, ask, quietly } from '../channel';
import { isDrag, listen, targetOf } from '../listen';
import type { Changes } from './changes';
import type { Drafts } from './drafts';
import { Drawing, surfaceOf } from './drawing';
import { isVisible } from './fields';
import { ANSWER_MS, answeredAt, type Gesture, type Gestures, onlyShows } from './gestures';
import { counts, type Move, Moves } from './moves';
import type { PageAnswers } from './page-answers';
import { isOnCanvas, isReadingKey, leavesView, opensSomething, placedCaret, watchSelecting } from './reading';
import { DIALOG, LINK } from './structure';

/** A page that answers after a frame or a short timer does so within this time. */
const MOVE_ANSWER_MS = 500;
/** A hand may slip this many pixels on a button, a link or a tab. */
const LONGEST_SLIP = 30;

interface Press {
  move: Move;
  event: PointerEvent;
  isDrag: boolean;
  longestSlip: number | undefined;
  hasSelected(): boolean;
  drawing: Drawing | undefined;
}

const within = ({ path }: Gesture, selector: string) =>
  path.find((target): target is Element => target instanceof Element && target.matches(selector));

/** Turns the gestures that no field takes into moves, and finds which of them only read. */
export class MoveWatcher {
  #last: Move | undefined;
  /** The press whose button is still down. */
  #press: Press | undefined;
  /** The latest moves that were all of one sort, on one element. */
  #run: Move[] = [];
  #drawing: Drawing | undefined;
  #hasCounted = false;
  /** Something of this document's is being dragged by the browser, so a drop only moves it. */
  #isDraggingOwn = false;

  constructor(
    gestures: Gestures,
    private readonly changes: Changes,
    private readonly drafts: Drafts,
    private readonly answers: PageAnswers,
  ) {
    gestures.beforeNext(() => this.review());
    gestures.onBegin((gesture) => this.#onGesture(gesture));
    listen<PointerEvent>('pointermove', (event) => {
      const press = this.#press;
      if (press && event.buttons === 1) press.isDrag ||= isDrag(press.event, event, press.longestSlip);
    });
    listen('pointerup', (event) => this.#onRelease(targetOf(event)));
    // The browser cancels the pointer to scroll by touch, and to start a drag of its own, which ends in `drop`.
    listen('pointercancel', () => {
      this.#press = undefined;
    });
    listen<DragEvent>('dragstart dragend', (event) => {
      this.#isDraggingOwn = event.type === 'dragstart';
      if (event.type === 'dragend') this.#onDragEnd(event);
    });
    const onAddress = ({ from }: NavigationCurrentEntryChangeEvent) => this.#onAddress(from.url ?? '');
    addListener(navigation, 'currententrychange', quietly(onAddress));
  }

  /** For moves that came before the agent. */
  addEarlier(kind: 'moves' | 'paste', target: Element, tally: Tally, text = ''): void {
    this.#movesAt(kind, target).addEarlier(tally, text);
  }

  /** Looks at what the last move has done. Call before the changes are judged. */
  review(): void {
    const move = this.#last;
    if (!move) return;
    const { gesture } = move;
    // An undo may come by any key or button, but nothing slow is done between keys.
    if (gesture.kind !== 'edit' || gesture.erases) this.#drawing?.compare();
    if (gesture.kind === 'press' && move.kind === 'plain') {
      // A dialog that comes before the user has done anything is a banner.
      const banner = this.#hasCounted ? undefined : within(gesture, DIALOG);
      move.isReading ||=
        opensSomething(gesture) || placedCaret(gesture) || (banner !== undefined && !isVisible(banner));
    }
    // What happens later is the page's own doing.
    if (!this.#press && !within(gesture, LINK) && Date.now() > answeredAt(gesture) + ANSWER_MS) this.#close();
  }

  #close(): void {
    this.#hasCounted ||= this.#last !== undefined && counts(this.#last);
    this.#last = undefined;
  }

  #movesAt(kind: 'moves' | 'paste', target: Element | undefined): Moves {
    return this.changes.ensure(Moves, kind, target?.closest('form') ?? document.documentElement);
  }

  /** A field judges what is entered in it. An editor's other commands may change its text with no event. */
  #isMove(gesture: Gesture): boolean {
    const { kind, event, field } = gesture;
    const draft = this.drafts.of(field);
    if (!event || kind === 'choose' || (kind !== 'press' && isReadingKey(gesture))) return false;
    return (
      !draft || (draft.kind === 'text' && (kind === 'shortcut' || kind === 'enter' || (event as KeyboardEvent).altKey))
    );
  }

  #onGesture(gesture: Gesture): void {
    const previous = this.#last;
    this.#close();
    if (!this.#isMove(gesture)) {
      if (!this.drafts.watchAnswer(gesture)) this.answers.stop();
      return;
    }
    const { event } = gesture;
    const isGiven = event?.type === 'paste' || event?.type === 'drop';
    const kind = !isGiven ? 'plain' : this.#isDraggingOwn ? 'drag' : 'paste';
    const move: Move = { gesture, kind, answer: this.answers.create(MOVE_ANSWER_MS), isReading: false };
    // What a page drags is its own data, and no text of the user's.
    if (kind === 'drag') Object.assign(gesture, { text: '' });
    this.#last = move;
    const areKeys = event instanceof KeyboardEvent && previous?.gesture.event instanceof KeyboardEvent;
    if (areKeys && gesture.at - previous.gesture.at < MOVE_ANSWER_MS) previous.overtakenBy = move;
    const isAlike = (other: Move) => other.gesture.field === gesture.field && other.gesture.event?.type === event?.type;
    this.#run = [...this.#run.filter((other) => isAlike(other) && other.gesture.until > gesture.at - ANSWER_MS), move];
    this.answers.watch(gesture, move.answer, { inFrames: true });
    if (event?.type === 'pointerdown') this.#onPress(move, event as PointerEvent);
    else this.#add(move);
  }

  #onPress(move: Move, event: PointerEvent): void {
    const target = targetOf(event);
    if (event.button === 0 && isOnCanvas(event)) move.kind = 'canvas';
    const surface = surfaceOf(target);
    const isOpen = this.#drawing?.surface === surface && !this.#drawing?.isAsBefore;
    const drawing = surface && (isOpen ? this.#drawing : new Drawing(surface));
    const longestSlip = move.gesture.button || onlyShows(move.gesture) ? LONGEST_SLIP : undefined;
    this.#press = { move, event, isDrag: false, longestSlip, hasSelected: watchSelecting(target), drawing };
  }

  #onRelease(target: Element): void {
    const press = this.#press;
    this.#press = undefined;
    // An agent that arrives near the end of a drag sees too little of it. The hooks saw where it began.
    if (!press && ask('early-drag')) this.addEarlier('moves', target, { changes: 1, presses: 0 });
    if (!press) return;
    const { move } = press;
    if (press.isDrag && move.kind === 'plain') {
      Object.assign(move, { kind: 'drag', isReading: move.isReading || press.hasSelected(), drawing: press.drawing });
      this.#drawing = press.drawing ?? this.#drawing;
    }
    if (!move.isReading) this.#add(move);
  }

  /** A part of the page that was dropped in another frame has changed that frame, which may have no agent. */
  #onDragEnd(event: DragEvent): void {
    const target = targetOf(event);
    const wasDroppedElsewhere = this.#last?.gesture.event?.type !== 'drop' && event.dataTransfer?.dropEffect !== 'none';
    if (wasDroppedElsewhere && target.matches?.('[draggable=true]'))
      this.addEarlier('moves', target, { changes: 1, presses: 0 });
  }

  /** A form's own button, and the space between its controls, change nothing in it. */
  #add(move: Move): void {
    const { field, kind, button, submitted } = move.gesture;
    const isInForm = move.kind !== 'plain' || (kind === 'press' ? button && !submitted : !this.drafts.of(field));
    this.#movesAt(move.kind === 'paste' ? 'paste' : 'moves', isInForm ? field : undefined).add(move);
  }

  #onAddress(from: string): void {
    const move = this.#last;
    if (!move || from.replace(/#$/, '') === location.href.replace(/#$/, '')) return;
    const isLink = within(move.gesture, LINK) !== undefined;
    if (!isLink && !this.#press && Date.now() > answeredAt(move.gesture) + ANSWER_MS) return;
    // A page that writes its address late does so once for a whole run of moves.
    for (const each of this.answers.isHandlingEvent ? [move] : this.#run) each.isReading ||= each.kind !== 'paste';
    if (isLink && leavesView(from, location.href)) this.changes.dropCounted();
  }
}
