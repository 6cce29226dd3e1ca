// All that the agent knows of a frame. It is plain data of bounded size, and each part is folded by a reducer of its
// own, which reads the others only as they were before the event.

import { FULL_STAKE, NO_TALLY, type RuleName, stakeOfTally, sumOfTallies } from '../../graph/work-rules';
import { type ChangeRecord, isGone, isWrite } from '../rules/observations';
import { sendingOf } from '../rules/sending';
import { NO_ANSWERS, nextAnswers } from './answer-state';
import { answerOf, type ChangeContext, gestureOf, lastGesture } from './change-context';
import { nextChanges } from './change-state';
import { changesToClose } from './closing';
import { describeChange, recordOf } from './describe-change';
import type { FrameEvent, Id, Request } from './events';
import { explain, isCommand, moveBehindAddress, NO_GESTURES, nextGestures } from './gesture-state';
import { countedMoves } from './move-state';
import type { OpenChange } from './open-change';
import { withRecords } from './record-state';
import { isOwnSite, isPolled, nextRequests, type RequestState, requestsAfter } from './request-state';
import { NO_SCENE, nextScene } from './scene-state';

const MOST_RECENT = 32;

export interface FrameState extends ChangeContext {
  readonly changes: readonly OpenChange[];
  readonly records: readonly ChangeRecord[];
  /** A move has been counted. Until then, a dialog that is closed is only a banner. */
  readonly hasCounted: boolean;
  /** The user has written to the page's own site. */
  readonly hasWritten: boolean;
}

export const firstFrameState = (requests: RequestState): FrameState => ({
  gestures: NO_GESTURES,
  answers: NO_ANSWERS,
  scene: NO_SCENE,
  requests,
  changes: [],
  records: [],
  hasCounted: false,
  hasWritten: false,
});

const isChanged = ({ changedAt }: OpenChange) => changedAt > 0;

/** Every change, open or over, as it stands now. */
export const recordsOf = (state: FrameState): ChangeRecord[] => [
  ...state.records,
  ...state.changes.filter(isChanged).map((change) => recordOf(change, state)),
];

/** The open change of a field that is still there. */
export const draftAt = ({ changes }: FrameState, element: Id | undefined) =>
  changes.findLast((change) => change.element === element && change.field && !isGone(change));

function close(state: FrameState, over: readonly OpenChange[]): FrameState {
  if (over.length === 0) return state;
  const records = over.filter(isChanged).map((change) => recordOf(change, state));
  const changes = state.changes.filter((change) => !over.includes(change));
  return { ...state, changes, records: withRecords(state.records, records) };
}

/** Gives these changes a rule with nothing to lose. Their text is kept. */
function release(state: FrameState, rule: RuleName, which: (record: ChangeRecord) => boolean): FrameState {
  const closed = close(
    state,
    state.changes.filter((change) => isChanged(change) && which(recordOf(change, state))),
  );
  const records = closed.records.map((record) => (which(record) ? { ...record, rule, tally: NO_TALLY } : record));
  return { ...closed, records: withRecords([], records) };
}

/** The user has left the view that the counted changes were made in. A full stake is too much to drop on that guess. */
function leaveView(state: FrameState): FrameState {
  const stake = stakeOfTally(sumOfTallies(recordsOf(state).map(({ tally }) => tally)));
  return stake >= FULL_STAKE ? state : release(state, 'only-read', ({ rule }) => rule === 'counted');
}

/** Drops the gestures that are neither recent nor part of a change's story, and all that was noted of them. */
function forgetOldGestures(state: FrameState): FrameState {
  const { gestures, answers, scene, changes } = state;
  const wanted = new Set<Id | undefined>([
    ...gestures.all.slice(-MOST_RECENT).map(({ id }) => id),
    answers.watch?.gesture,
    ...changes.flatMap(({ id, madeBy, takenBy, steps, pendingSaves, moves }) => [
      id,
      madeBy,
      takenBy,
      ...[...steps, ...pendingSaves].map(({ gesture }) => gesture),
      ...(moves?.gestures ?? []),
    ]),
  ]);
  return {
    ...state,
    gestures: { ...gestures, all: gestures.all.filter(({ id }) => wanted.has(id)) },
    answers: { ...answers, all: answers.all.filter(({ owner }) => wanted.has(owner)) },
    scene: { ...scene, aftermaths: scene.aftermaths.filter(({ action }) => wanted.has(action)) },
  };
}

/** A gesture that changed a field or a form, or took a change out of view, is judged with that and is no move. */
function explainedBy(change: OpenChange): (Id | undefined)[] {
  if (!isChanged(change)) return [];
  return [
    change.field || change.form ? change.madeBy : undefined,
    change.kind === 'moves' ? undefined : change.takenBy,
  ];
}

/** So is the command that sent a change, though an earlier step may have taken that out of view. */
function explainSendings(state: FrameState): FrameState {
  const fields = state.changes.filter((change) => change.field && isChanged(change) && isGone(change));
  const times = fields.map((change) => sendingOf(describeChange(change, state))?.at);
  const sendings = state.gestures.all.filter(({ at }) => times.includes(at)).map(({ id }) => id);
  return { ...state, gestures: explain(state.gestures, sendings) };
}

/** Telemetry is written too, but it follows reading, or nothing at all. */
function isUsersWrite(state: FrameState, request: Request): boolean {
  const hasArrived = request.outcome === 'succeeded' || request.outcome === 'redirected';
  if (!hasArrived || !request.isOwnSite || !isWrite(request) || isPolled(state.requests, request)) return false;
  const gesture = gestureOf(state, request.follows);
  const isReading = !gesture || gesture.isOnLink || (gesture.isReading && !gesture.changedAddress);
  if (!isReading && (isCommand(gesture) || answerOf(state, gesture.id)?.direct)) return true;
  return recordsOf(state).some(({ rule }) => rule !== 'only-read' && rule !== 'searched');
}

function fold(state: FrameState, event: FrameEvent): FrameState {
  const gestures = nextGestures(state.gestures, event, (url) => isOwnSite(state.requests, url));
  const changes = nextChanges(state.changes, event, state);
  const touched = changes === state.changes ? [] : changes.filter((change, index) => change !== state.changes[index]);
  const explained = touched.flatMap(explainedBy).filter((id) => id !== undefined);
  return {
    ...state,
    gestures: explained.length > 0 ? explain(gestures, explained) : gestures,
    answers: nextAnswers(state.answers, event, state.gestures),
    scene: nextScene(state.scene, event),
    requests: nextRequests(state.requests, event, state.gestures),
    changes,
  };
}

const hasCountedMove = (state: FrameState) =>
  state.changes.some(({ moves }) => moves && countedMoves(moves, state).length > 0);

export function nextFrameState(before: FrameState, event: FrameEvent): FrameState {
  const requests = requestsAfter(before.requests, event, before.gestures);
  const state = requests.reduce((next, request) => fold(next, { type: 'request', request }), fold(before, event));
  switch (event.type) {
    case 'gesture': {
      const hasCounted = before.hasCounted || (lastGesture(before)?.move !== undefined && hasCountedMove(before));
      // A key that is held down leaves no pause to tidy up in.
      const isTimeToTidy = state.gestures.all.length % MOST_RECENT === 0;
      return { ...(isTimeToTidy ? forgetOldGestures(state) : state), hasCounted };
    }
    case 'dialog-closed':
      return state.hasCounted ? state : fold(state, { type: 'gesture-noted', notes: { isReading: true } });
    case 'address-changed':
      return event.leavesView && moveBehindAddress(before.gestures, event.at)?.isOnLink ? leaveView(state) : state;
    case 'request-ended':
      return { ...state, hasWritten: state.hasWritten || requests.some((request) => isUsersWrite(state, request)) };
    case 'socket-used': {
      const last = lastGesture(state);
      return { ...state, hasWritten: state.hasWritten || Boolean(last?.usedSocket && isCommand(last)) };
    }
    case 'wrote-earlier':
      return { ...state, hasWritten: true };
    case 'paused':
      return forgetOldGestures(close(explainSendings(state), changesToClose(state.changes, state)));
    case 'record-adopted':
      return { ...state, records: withRecords(state.records, [event.record]) };
    case 'waived':
      return release(state, 'waived', () => true);
    default:
      return state;
  }
}
