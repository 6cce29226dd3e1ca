// How the page answered a move, or the keys in a field: that something changed, and never what it changed to.
import type { ChangedPart, FrameEvent, Id } from './events';
import { ANSWER_MS, answeredAt, type GestureState } from './gesture-state';

/** A page that answers a move after a frame or a short timer does so within this time. */
export const MOVE_ANSWER_MS = 500;
/** What changes on this many occasions with no gesture behind it is not just a late answer. */
const RESTLESS_TURNS = 3;
const MOST_KINDS = 200;
/** A page glides on for this long after a turn of the wheel. */
const GLIDE_MS = 1000;

export interface Answer {
  /** The move or the field. */
  readonly owner: Id;
  /** How much changed while the page was handling the gesture's own events, or in the button that was pressed. */
  readonly direct: number;
  /** How much changed soon after, by the kind of element. */
  readonly later: Readonly<Record<string, number>>;
  /** The gesture itself scrolled something, or worked a player. */
  readonly hasScrolled?: boolean;
  readonly hasPlayed?: boolean;
  /** A canvas is in view, and what the page draws there cannot be seen. */
  readonly showsCanvas: boolean;
  /** When the page stopped being watched for it. */
  readonly endedAt?: number;
}

interface Watch {
  readonly owner: Id;
  readonly gesture: Id;
  /** How long after the gesture and its requests a change is still an answer. */
  readonly withinMs: number;
  /** What has changed with no gesture behind it, and how often. */
  readonly idleKinds: readonly string[];
  readonly idleTurns: number;
}

export interface AnswerState {
  readonly all: readonly Answer[];
  readonly watch?: Watch;
  /** The kinds of element that the page changes by itself. */
  readonly restless: readonly string[];
  readonly userScrolledAt: number;
}

export const NO_ANSWERS: AnswerState = { all: [], restless: [], userScrolledAt: 0 };

/** How much changed, leaving out what the page also changes by itself. That may be learned only afterwards. */
export const sizeOf = ({ direct, later }: Answer, restless: readonly string[]) =>
  Object.entries(later).reduce((sum, [kind, size]) => sum + (restless.includes(kind) ? 0 : size), direct);

function amend(state: AnswerState, changes: (answer: Answer) => Partial<Answer>): AnswerState {
  const index = state.all.findLastIndex(({ owner }) => owner === state.watch?.owner);
  const answer = state.all[index];
  return answer ? { ...state, all: state.all.with(index, { ...answer, ...changes(answer) }) } : state;
}

const watchedIn = ({ watch }: AnswerState, { all }: GestureState) => all.findLast(({ id }) => id === watch?.gesture);

/** How long ago the watched gesture and its requests ended. */
function ageAt(now: number, state: AnswerState, gestures: GestureState): number {
  const gesture = watchedIn(state, gestures);
  if (!gesture) return Number.POSITIVE_INFINITY;
  return gestures.isPointerDown ? 0 : now - answeredAt(gesture, now);
}

function add(answer: Answer, parts: readonly ChangedPart[], isDirect: boolean, takesLater: boolean): Partial<Answer> {
  const later = { ...answer.later };
  let { direct } = answer;
  const hasRoom = Object.keys(later).length < MOST_KINDS;
  for (const { kind, weight, isInButton } of parts) {
    if (isDirect || isInButton) direct += weight;
    else if (weight > 0 && takesLater && hasRoom) later[kind] = (later[kind] ?? 0) + weight;
  }
  return { direct, later };
}

function learn(state: AnswerState, watch: Watch, parts: readonly ChangedPart[]): AnswerState {
  const kinds = parts.filter(({ isInButton }) => !isInButton).map(({ kind }) => kind);
  const idleKinds = [...new Set([...watch.idleKinds, ...kinds])].slice(0, MOST_KINDS);
  const idleTurns = watch.idleTurns + 1;
  const news = idleTurns < RESTLESS_TURNS ? [] : idleKinds.filter((kind) => !state.restless.includes(kind));
  const isNews = news.length > 0 && state.restless.length <= MOST_KINDS;
  return {
    ...state,
    watch: { ...watch, idleKinds, idleTurns },
    restless: isNews ? [...state.restless, ...news] : state.restless,
  };
}

function begin(state: AnswerState, gesture: Id, change: Id | undefined, showsCanvas: boolean): AnswerState {
  const owner = change ?? gesture;
  const withinMs = change === undefined ? MOVE_ANSWER_MS : ANSWER_MS;
  const isKnown = change !== undefined && state.all.some((answer) => answer.owner === change);
  return {
    ...state,
    all: isKnown ? state.all : [...state.all, { owner, direct: 0, later: {}, showsCanvas }],
    watch: { owner, gesture, withinMs, idleKinds: [], idleTurns: 0 },
  };
}

export function nextAnswers(state: AnswerState, event: FrameEvent, gestures: GestureState): AnswerState {
  const [{ watch }, last] = [state, gestures.all.at(-1)];
  if (event.type === 'user-scrolled') return { ...state, userScrolledAt: event.at };
  if (event.type === 'watch-began') return last ? begin(state, last.id, event.change, event.showsCanvas) : state;
  if (!watch) return state;
  const isInTime = (at: number) => ageAt(at, state, gestures) <= watch.withinMs;
  switch (event.type) {
    case 'watch-ended':
      return { ...amend(state, () => ({ endedAt: event.at })), watch: undefined };
    case 'player-worked':
      return isInTime(event.at) ? amend(state, () => ({ hasPlayed: true })) : state;
    case 'scrolled':
      return isInTime(event.at) && event.at > state.userScrolledAt + GLIDE_MS
        ? amend(state, () => ({ hasScrolled: true }))
        : state;
    case 'mutated': {
      const { parts, isDirect } = event;
      const age = isDirect ? 0 : ageAt(event.at, state, gestures);
      // A long list draws its rows as it scrolls, which is no answer to a move.
      const takesLater = ({ hasScrolled }: Answer) => !hasScrolled || watch.owner !== watch.gesture;
      const next = age > watch.withinMs ? state : amend(state, (to) => add(to, parts, isDirect, takesLater(to)));
      return age > watch.withinMs / 2 ? learn(next, watch, parts) : next;
    }
    default:
      return state;
  }
}
