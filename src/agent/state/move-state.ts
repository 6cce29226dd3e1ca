// A move is a press, a key, a drag or a paste outside any field. What the page makes of one cannot be seen, only whether
// it answered and whether its site heard, so moves are counted.

import { FREE_PRESSES, FULL_STAKE, NO_TALLY, sumOfTallies, type Tally } from '../../graph/work-rules';
import { groupBy } from '../../memory/group-by';
import { MOST_LETTERS } from '../rules/net';
import { hasFailed, isWrite } from '../rules/observations';
import { MOVE_ANSWER_MS, sizeOf } from './answer-state';
import { answerOf, type ChangeContext, gestureOf } from './change-context';
import type { Id } from './events';
import type { Gesture } from './gesture-state';
import { wasHeard } from './request-state';

/** This many of one sort make a full stake, so older ones need not be kept. */
const ENOUGH = FULL_STAKE + FREE_PRESSES;
/** The latest moves are kept whatever they did, since their answers may be still to come. */
const LATEST = 8;
const MOST_MOVES = 6 * ENOUGH;
/** Fewer letters than this may well be shortcuts. */
export const FEWEST_TYPED = 3;

/** The moves in one form, or in the rest of the frame. */
export interface MoveState {
  readonly gestures: readonly Id[];
  /** Those that came before the agent. */
  readonly earlier: Tally;
  readonly earlierLetters: number;
  readonly text: string;
}

export const NO_MOVES: MoveState = { gestures: [], earlier: NO_TALLY, earlierLetters: 0, text: '' };

/** Whether the page's own site heard the gesture, and whether that was a write. */
export function hearingOf({ requests }: Gesture, around: ChangeContext): 'none' | 'read' | 'write' {
  const isWriteAstray = requests.some((request) => request.isOwnSite && isWrite(request) && hasFailed(request));
  const heard = isWriteAstray ? [] : requests.filter((request) => wasHeard(around.requests, request));
  return heard.some(isWrite) ? 'write' : heard.length > 0 ? 'read' : 'none';
}

/** `isAnsweredWithNext`: a key followed before this one's time was up, and the page answered that one late. */
function wasAnswered(move: Gesture, around: ChangeContext, isAnsweredWithNext: boolean): boolean {
  const answer = answerOf(around, move.id);
  if (!answer) return false;
  const isKey = move.source === 'key';
  const isButton = move.button !== undefined;
  if (move.move === 'canvas' || answer.direct > 0 || (move.move === 'paste' && move.wasTaken)) return true;
  const hasChanged = sizeOf(answer, around.answers.restless) > 0;
  // What changed before a button scrolled the page was its doing. Before a key, it may be the last key's scrolling.
  if (answer.hasScrolled) return isButton && hasChanged;
  if (hasChanged || isAnsweredWithNext || (answer.showsCanvas && (isKey || isButton || move.move !== 'plain')))
    return true;
  // A game's board may change by itself too, but then the page takes the keys.
  if (isKey && move.wasTaken && Object.keys(answer.later).length > 0) return true;
  // The user went on while the button's request was under way, so its answer could not be told from what came next.
  const { endedAt: watchedUntil = Number.POSITIVE_INFINITY } = answer;
  return (
    isButton &&
    move.requests.some((request) => wasHeard(around.requests, request) && (request.endedAt ?? 0) > watchedUntil)
  );
}

/** The moves that add to the stake, oldest first. */
export function countedMoves({ gestures }: MoveState, around: ChangeContext): Gesture[] {
  const counted: Gesture[] = [];
  let next: Gesture | undefined;
  for (const move of gestures.flatMap((id) => gestureOf(around, id) ?? []).reverse()) {
    // A page that draws late answers several keys at once.
    const isOvertaken = move.source === 'key' && next?.source === 'key' && next.at - move.at < MOVE_ANSWER_MS;
    const isAnsweredWithNext = isOvertaken && counted.at(-1) === next && answerOf(around, next?.id ?? -1)?.direct === 0;
    const isExcused = move.isReading || move.isExplained || move.isUndone || answerOf(around, move.id)?.hasPlayed;
    if (!isExcused && wasAnswered(move, around, isAnsweredWithNext)) counted.push(move);
    next = move;
  }
  return counted.reverse();
}

function sortOf(move: Gesture, around: ChangeContext): keyof Tally {
  const hearing = hearingOf(move, around);
  if (hearing === 'none') return move.move === 'plain' ? 'presses' : 'changes';
  return move.move === 'plain' && hearing === 'read' ? 'heardPresses' : 'heardChanges';
}

export function summarizeMoves(state: MoveState, around: ChangeContext) {
  const counted = countedMoves(state, around);
  const tally = sumOfTallies([state.earlier, ...counted.map((move) => ({ [sortOf(move, around)]: 1 }))]);
  return {
    tally,
    hasAny: Object.values(tally).some((count) => count > 0),
    isOnlyPresses: state.earlier.changes === 0 && counted.every(({ move }) => move === 'plain'),
    letters: state.earlierLetters + counted.filter(({ text }) => text).length,
  };
}

/** Keeps enough counted moves of each sort to make the same stake, even if some turn out not to have been heard. */
function thinnedOut(state: MoveState, around: ChangeContext): readonly Id[] {
  const sorts = groupBy(countedMoves(state, around), (move) => sortOf(move, around));
  const kept = [...sorts.values()].flatMap((moves) => moves.slice(-ENOUGH).map(({ id }) => id));
  return state.gestures.filter((id, index, all) => index >= all.length - LATEST || kept.includes(id));
}

/** One more letter than the net holds is kept, which shows that it does not hold them all. */
const withText = ({ text }: MoveState, more: string) => (text + more).slice(-MOST_LETTERS - 1);

export function afterMove(state: MoveState, move: Gesture, around: ChangeContext): MoveState {
  const gestures = state.gestures.length < MOST_MOVES ? state.gestures : thinnedOut(state, around);
  // What a page drags is its own data, and no text of the user's.
  return { ...state, gestures: [...gestures, move.id], text: withText(state, move.move === 'drag' ? '' : move.text) };
}

export const afterEarlierMoves = (state: MoveState, tally: Tally, text: string): MoveState => ({
  ...state,
  earlier: sumOfTallies([state.earlier, tally]),
  earlierLetters: state.earlierLetters + text.length,
  text: withText(state, text),
});
