// The user's gestures in one frame, oldest first, each with what has come of it.
import { isWrite } from '../rules/observations';
import type { FrameEvent, GestureNotes, GestureStart, Id, Request } from './events';

/** What the page does within this time of a gesture is taken for its answer to it. */
export const ANSWER_MS = 2000;
/** The events of one keystroke, or of one click, come within this time. */
export const SAME_GESTURE_MS = 100;
/** Allows for the page's clock and the browser's differing a little. */
export const CLOCK_SLACK_MS = 15;
const [MOST_READS, MOST_REQUESTS, MOST_LABELS] = [20, 200, 5];

export interface Gesture extends Readonly<GestureStart>, Readonly<GestureNotes> {
  /** When its last event came. */
  readonly until: number;
  /** The requests that followed it. */
  readonly requests: readonly Request[];
  readonly usedSocket?: boolean;
  readonly changedAddress?: boolean;
  /** The drawing that it dragged in is as it was before. */
  readonly isUndone?: boolean;
  /** It changed a field or took one away, and is judged with that. */
  readonly isExplained?: boolean;
}

export interface GestureState {
  readonly all: readonly Gesture[];
  readonly isPointerDown: boolean;
  /** The labels of the latest buttons that were pressed. */
  readonly pressedLabels: readonly string[];
}

export const NO_GESTURES: GestureState = { all: [], isPointerDown: false, pressedLabels: [] };

export const isTyping = ({ kind }: Pick<Gesture, 'kind'>) => kind === 'edit' || kind === 'move';

export const isCommand = ({ kind, button }: GestureStart) =>
  button !== undefined || kind === 'enter' || kind === 'shortcut';

export const causedBy = ({ requests }: Gesture) => requests.filter(({ isCaused }) => isCaused);

/** When the last of its events and requests ended. */
export const answeredAt = (gesture: Gesture, now: number) =>
  Math.max(gesture.until, ...causedBy(gesture).map(({ endedAt }) => endedAt ?? now));

/** The gesture that something which began at this time was an answer to. */
export function causeOf({ all }: GestureState, time: number): Gesture | undefined {
  const started = all.filter(({ at, until }) => at <= time + CLOCK_SLACK_MS && time <= until + ANSWER_MS);
  // The user may type on while the page is still getting round to the button that they pressed.
  return started.findLast(({ at }) => at <= time) ?? started[0];
}

/** The last gesture, if it is a move that a change of address at this time would answer. */
export function moveBehindAddress({ all, isPointerDown }: GestureState, at: number): Gesture | undefined {
  const last = all.at(-1);
  return last?.move && (last.isOnLink || isPointerDown || at <= answeredAt(last, at) + ANSWER_MS) ? last : undefined;
}

function amend(
  state: GestureState,
  which: (gesture: Gesture) => unknown,
  changes: (gesture: Gesture) => Partial<Gesture>,
): GestureState {
  return {
    ...state,
    all: state.all.map((gesture) => (which(gesture) ? { ...gesture, ...changes(gesture) } : gesture)),
  };
}

function amendLast(state: GestureState, changes: Partial<Gesture>): GestureState {
  const last = state.all.at(-1);
  return last ? { ...state, all: state.all.with(-1, { ...last, ...changes }) } : state;
}

export const explain = (state: GestureState, ids: readonly Id[]) =>
  amend(
    state,
    ({ id, isExplained }) => !isExplained && ids.includes(id),
    () => ({ isExplained: true }),
  );

function withRequest(requests: readonly Request[], request: Request): readonly Request[] {
  const index = requests.findIndex(({ id }) => id === request.id);
  if (index >= 0) return requests.with(index, request);
  const hasRoom = requests.length < (isWrite(request) ? MOST_REQUESTS : MOST_READS);
  return hasRoom ? [...requests, request] : requests;
}

function afterAddress(state: GestureState, at: number, isDirect: boolean): GestureState {
  const last = state.all.at(-1);
  const next = last && at < answeredAt(last, at) + ANSWER_MS ? amendLast(state, { changedAddress: true }) : state;
  const move = moveBehindAddress(state, at);
  if (!move) return next;
  // A page that writes its address late does so once for a whole run of moves that are alike.
  const isAlike = (other: Gesture) =>
    other.field === move.field && other.source === move.source && other.until > move.at - ANSWER_MS;
  const beforeRun = state.all.findLast((other) => other.move && !isAlike(other));
  const isInRun = ({ id }: Gesture) => (isDirect ? id === move.id : id > (beforeRun?.id ?? -1));
  return amend(
    next,
    (gesture) => isInRun(gesture) && gesture.move && gesture.move !== 'paste',
    () => ({ isReading: true }),
  );
}

/** `isOwnSite` says whether an address is of the frame's own site. */
export function nextGestures(
  state: GestureState,
  event: FrameEvent,
  isOwnSite: (url: string) => boolean,
): GestureState {
  switch (event.type) {
    case 'gesture': {
      const { gesture } = event;
      const labels = gesture.button === undefined ? [] : [gesture.button];
      return {
        ...state,
        all: [...state.all, { ...gesture, until: gesture.at, requests: [] }],
        pressedLabels: [...state.pressedLabels, ...labels].slice(-MOST_LABELS),
      };
    }
    case 'gesture-continued':
      return amendLast(state, { until: event.at, submitted: event.submitted ?? state.all.at(-1)?.submitted });
    case 'gesture-noted':
      return event.gesture === undefined
        ? amendLast(state, event.notes)
        : amend(
            state,
            ({ id }) => id === event.gesture,
            () => event.notes,
          );
    case 'pointer':
      return { ...state, isPointerDown: event.isDown };
    case 'socket-used':
      return isOwnSite(event.url) ? amendLast(state, { usedSocket: true }) : state;
    case 'drawing-compared':
      return amend(
        state,
        ({ drawing }) => drawing === event.drawing,
        () => ({ isUndone: event.isAsBefore }),
      );
    case 'address-changed':
      return afterAddress(state, event.at, event.isDirect);
    case 'request':
      return amend(
        state,
        ({ id }) => id === event.request.follows,
        ({ requests }) => ({ requests: withRequest(requests, event.request) }),
      );
    default:
      return state;
  }
}
