// One change, followed through what the user and the page do next.
//
//   found ── the user changes it ──► changed ── it is hidden, emptied or removed ──► taken ── settled ──► a record
//                                     ▲    │ each later action is a step, and each PUT a store
//                                     └────┘ changed again: the steps are forgotten, but not their failures
import { ruleFor } from '../rules/change-rules';
import {
  type Change,
  couldCarryFile,
  hasFailed,
  isFile,
  isGone,
  isStore,
  isText,
  isWrite,
} from '../rules/observations';
import { stricter } from '../rules/secrets';
import { standingFailures } from '../rules/sending';
import { MOVE_ANSWER_MS } from './answer-state';
import { type ChangeContext, gestureOf, lastGesture } from './change-context';
import { targetOf } from './describe-actions';
import { describeChange } from './describe-change';
import type { ChangeEvent, ChangeStart, FrameEvent, GestureStart, Request, Sight } from './events';
import { afterAddressLook, afterDraftEvent, afterFieldLook, draftOf, entryOf, firstField } from './field-state';
import { afterComparison } from './form-state';
import { CLOCK_SLACK_MS, causedBy, isTyping } from './gesture-state';
import { afterEarlierMoves, afterMove, NO_MOVES, summarizeMoves } from './move-state';
import type { OpenChange, Step } from './open-change';
import { addressParts } from './page-text';
import { isLostWrite } from './request-state';

const [MOST_STEPS, MOST_STORES, MOST_FAILURES] = [8, 4, 4];

function found({ field, ...start }: ChangeStart, { gestures, requests }: ChangeContext): OpenChange {
  return {
    ...start,
    changedAt: 0,
    presence: 'shown',
    formWaits: start.vicinity.formWaited,
    openers: gestures.pressedLabels,
    steps: [],
    pendingSaves: [],
    stores: [],
    failures: [],
    field: field && firstField(field, requests.address),
    moves: start.kind === 'moves' || start.kind === 'paste' ? NO_MOVES : undefined,
  };
}

/** Call before steps or stores are forgotten. */
function failuresToKeep(change: OpenChange, around: ChangeContext): OpenChange['failures'] {
  const { changedAt, steps, pendingSaves, stores, failures } = change;
  if (changedAt === 0 || [steps, pendingSaves, stores, failures].every(({ length }) => length === 0)) return [];
  const facts = describeChange(change, around);
  const standing = ruleFor(facts) === 'save-failed' ? standingFailures(facts) : [];
  const distinct = new Map(standing.map((failure) => [`${failure.by} ${failure.at}`, failure]));
  return [...distinct.values()].slice(-MOST_FAILURES);
}

function isStillSaving({ gesture: id }: Step, around: ChangeContext): boolean {
  const gesture = gestureOf(around, id);
  return Boolean(gesture && causedBy(gesture).some((request) => isWrite(request) && request.endedAt === null));
}

/** Requests made before this cannot have saved the new content. */
function changed(change: OpenChange, at: number, by: GestureStart | undefined, around: ChangeContext): OpenChange {
  return {
    ...change,
    changedAt: at,
    madeBy: by?.id,
    steps: by && by.kind !== 'edit' ? [{ gesture: by.id, isNext: true }] : [],
    pendingSaves: [...change.pendingSaves, ...change.steps]
      .filter((step) => isStillSaving(step, around))
      .slice(-MOST_FAILURES),
    stores: [],
    failures: failuresToKeep(change, around),
    field: change.field && { ...change.field, wasInAddress: false },
  };
}

function changedByLast(change: OpenChange, around: ChangeContext): OpenChange {
  const last = lastGesture(around);
  return last ? changed(change, last.at, last, around) : change;
}

function afterAction(change: OpenChange, step: Step, around: ChangeContext): OpenChange {
  const isKey = ({ gesture }: Step) => gesture === change.madeBy || gesture === change.takenBy;
  const telling = change.steps.filter((earlier) => {
    const gesture = gestureOf(around, earlier.gesture);
    return gesture && (gesture.submitted !== undefined || gesture.usedSocket || causedBy(gesture).some(isWrite));
  });
  // The latest step stays open, because the worker may not have told of its requests yet.
  const kept = [...telling.slice(-MOST_STEPS), ...change.steps.slice(-1)];
  return {
    ...change,
    steps: [...change.steps.filter((earlier) => isKey(earlier) || kept.includes(earlier)), step],
    failures: telling.length > MOST_STEPS ? failuresToKeep(change, around) : change.failures,
  };
}

function afterGestureInField(change: OpenChange, gesture: GestureStart, around: ChangeContext): OpenChange {
  if (!change.field || isGone(change)) return change;
  const previous = lastGesture(around);
  const isFindBar =
    gesture.kind !== 'press' && previous?.isFind && previous.wasTaken && previous.field !== gesture.field;
  const next = isFindBar ? { ...change, field: { ...change.field, isFindBar } } : change;
  if (gesture.kind !== 'edit' || change.kind === 'choice') return next;
  const { field = change.field, ...rest } = changed(next, gesture.at, gesture, around);
  return { ...rest, field: afterDraftEvent(field, { type: 'key', text: gesture.text, erases: gesture.erases }) };
}

function afterGesture(changes: readonly OpenChange[], gesture: GestureStart, around: ChangeContext): OpenChange[] {
  const typedAt = isTyping(gesture) ? 0 : Math.max(...changes.filter(isText).map(({ changedAt }) => changedAt));
  return changes.map((change) => {
    const step = { gesture: gesture.id, isNext: change.changedAt >= typedAt };
    const next = isTyping(gesture) ? change : afterAction(change, step, around);
    return gesture.field === change.element ? afterGestureInField(next, gesture, around) : next;
  });
}

function withStore({ stores }: OpenChange, request: Request): readonly Request[] {
  if (request.endedAt !== null) return stores.map((store) => (store.id === request.id ? request : store));
  const others = stores.filter((store) => targetOf(store) !== targetOf(request));
  const oldest = others.length < MOST_STORES ? undefined : (others.find((store) => !hasFailed(store)) ?? others[0]);
  return [...others.filter((store) => store !== oldest), request];
}

/** Whether it holds a move or a choice that the write may have been meant to save. */
function mayRestOn({ kind, moves, changedAt }: OpenChange, { follows }: Request, around: ChangeContext): boolean {
  if (!moves) return kind === 'choice' && changedAt > 0;
  return (follows !== undefined && moves.gestures.includes(follows)) || summarizeMoves(moves, around).hasAny;
}

function afterRequest(change: OpenChange, request: Request, around: ChangeContext): OpenChange {
  const isLost = isLostWrite(around.requests, request) && mayRestOn(change, request, around);
  const next = isLost ? { ...change, hasLostWrite: true } : change;
  const mayStoreIt = isFile(change) ? couldCarryFile(request) : isStore(request);
  const isAfter = request.startedAt >= change.changedAt - CLOCK_SLACK_MS;
  return mayStoreIt && isAfter ? { ...next, stores: withStore(change, request) } : next;
}

function withPresence(change: OpenChange, presence: Change['presence']): OpenChange {
  if (presence === change.presence) return change;
  if (isGone(change)) return presence === 'removed' ? { ...change, presence } : change;
  const next = { ...change, presence, takenBy: presence === 'shown' ? undefined : change.steps.at(-1)?.gesture };
  if (!isGone(next)) return next;
  // What it was compared with is no longer needed, and may be a whole document.
  return { ...next, form: undefined, field: next.field && { ...next.field, content: entryOf(next.field) } };
}

function afterSight(change: OpenChange, sight: Sight, at: number, isOver: boolean, around: ChangeContext): OpenChange {
  const { formWaits = change.formWaits, isUndone = change.isUndone } = sight;
  const { kind, element } = change;
  const seen = { ...change, formWaits, isUndone, secrecy: stricter(change.secrecy, sight.secrecy ?? 'none') };
  if (!change.field || !sight.field || isGone(change)) return withPresence(seen, sight.presence);
  const last = lastGesture(around);
  const field = afterFieldLook(change.field, { sight: sight.field, at, isOver, kind, element, last });
  // A page may tidy the text as it sends it, which is no new change.
  const isTidied = change.changedAt > 0 && last && (last.submitted !== undefined || causedBy(last).length > 0);
  const isRewritten = draftOf(field)?.rewrites !== draftOf(change.field)?.rewrites && !isTidied;
  const next = isRewritten ? changed({ ...seen, field }, last?.at ?? at, last, around) : { ...seen, field };
  return withPresence(draftOf(field)?.phase === 'taken' ? withPresence(next, 'emptied') : next, sight.presence);
}

function afterPause(changes: readonly OpenChange[], { requests: { address } }: ChangeContext): OpenChange[] {
  const parts = addressParts(address);
  return changes.map((change) => {
    const field =
      change.kind !== 'text' && change.field ? afterAddressLook(change.field, address, parts) : change.field;
    return field === change.field ? change : { ...change, field };
  });
}

function afterPlayer(change: OpenChange, at: number, around: ChangeContext): OpenChange {
  const last = lastGesture(around);
  const isAnswer =
    last?.field === change.element && (around.gestures.isPointerDown || at - last.until < MOVE_ANSWER_MS);
  return isAnswer && change.kind === 'choice' && !change.formWaits ? { ...change, isForPlayer: true } : change;
}

function afterOwnEvent(change: OpenChange, event: ChangeEvent, around: ChangeContext): OpenChange {
  const [{ field, moves = NO_MOVES }, last] = [change, lastGesture(around)];
  switch (event.type) {
    case 'changed':
      return event.isByGesture && last ? changedByLast(change, around) : changed(change, event.at, undefined, around);
    case 'input': {
      const next = last && change.changedAt < last.at ? changedByLast(change, around) : change;
      return { ...next, field: next.field && afterDraftEvent(next.field, event) };
    }
    case 'field-assumed': {
      const draft = draftOf(field);
      const failures = event.failures ?? change.failures;
      return field && draft
        ? { ...change, failures, field: { ...field, content: { ...draft, ...event.known } } }
        : change;
    }
    case 'drawn-text-checked':
      return { ...change, isDrawnByPage: event.isDrawnByPage };
    case 'moved': {
      const move = gestureOf(around, event.gesture);
      if (!move) return change;
      // A plain press may be the one that saves the others.
      const isNew = change.changedAt === 0 || move.move !== 'plain' || move.kind === 'edit';
      return { ...(isNew ? changed(change, move.at, move, around) : change), moves: afterMove(moves, move, around) };
    }
    case 'moved-earlier':
      return {
        ...changed(change, event.at, undefined, around),
        moves: afterEarlierMoves(moves, event.tally, event.text),
      };
    case 'form-compared':
      return isGone(change) ? change : { ...changedByLast(change, around), ...afterComparison(change.form, event) };
    case 'frame-reported':
      return { ...change, changedAt: event.entered ? event.at : 0, entered: event.entered ?? undefined };
  }
}

export function nextChanges(
  changes: readonly OpenChange[],
  event: FrameEvent,
  around: ChangeContext,
): readonly OpenChange[] {
  switch (event.type) {
    case 'change-found':
      return [...changes, found(event.start, around)];
    case 'change-forgotten':
      return changes.filter(({ id }) => id !== event.change);
    case 'gesture':
      return afterGesture(changes, event.gesture, around);
    case 'request':
      return isWrite(event.request) ? changes.map((change) => afterRequest(change, event.request, around)) : changes;
    case 'looked': {
      const sights = new Map(event.sights.map((sight) => [sight.change, sight]));
      return changes.map((change) => {
        const sight = sights.get(change.id);
        return sight ? afterSight(change, sight, event.at, event.isOver, around) : change;
      });
    }
    case 'paused':
      return afterPause(changes, around);
    case 'player-worked':
      // A lecture may pause for a question, and go on at the answer.
      return event.isPlayOrPause ? changes : changes.map((change) => afterPlayer(change, event.at, around));
    case 'download-began':
      return changes.map((change) => (change.kind === 'recording' ? { ...change, downloadedAt: event.at } : change));
    case 'changed':
    case 'input':
    case 'field-assumed':
    case 'drawn-text-checked':
    case 'moved':
    case 'moved-earlier':
    case 'form-compared':
    case 'frame-reported':
      return changes.map((change) => (change.id === event.change ? afterOwnEvent(change, event, around) : change));
    default:
      return changes;
  }
}
