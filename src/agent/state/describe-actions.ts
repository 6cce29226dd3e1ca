// What was done after a change, as the rules see it.
import { type Action, hasFailed, isFile, isWrite, type Transfer } from '../rules/observations';
import { writeOf } from '../rules/sending';
import { aftermathOf, type ChangeContext, gestureOf } from './change-context';
import type { Request, Vicinity } from './events';
import { causedBy, type Gesture } from './gesture-state';
import type { OpenChange, Step } from './open-change';
import { endpointOf, isPolled, shapeOf } from './request-state';
import { outcomeOf } from './scene-state';

/** Many sites route by the query, but it also carries times and tokens that differ at each try. */
export const targetOf = ({ method, url }: Transfer) => `${method} ${endpointOf(url)} ${shapeOf({ method, url })}`;

const byPage = (at: number, write: Action['write'], targets: string[]): Action => ({
  at,
  by: 'page',
  button: '',
  reach: 'far',
  isNext: true,
  removedChange: false,
  buttonLeft: false,
  outcome: 'same',
  write,
  targets,
});

function describeStore(store: Request, change: OpenChange, { requests }: ChangeContext): Action {
  // The pieces of a file come as often as a poll does.
  const isRoutine = !isFile(change) && isPolled(requests, store);
  return byPage(store.startedAt, writeOf([{ ...store, isRoutine }]), [targetOf(store)]);
}

function reachOf({ submitted, groups, near }: Gesture, vicinity: Vicinity): Action['reach'] {
  if (submitted !== undefined && submitted === vicinity.form) return 'submit';
  if (groups.some((group) => group === vicinity.form || group === vicinity.dialog)) return 'group';
  return near.some((node) => vicinity.near.includes(node)) ? 'near' : 'far';
}

function agentOf({ id, kind, button }: Gesture, change: OpenChange): Action['by'] {
  const madeIt = id === change.madeBy;
  const beganLine = madeIt && change.kind === 'text' && id !== change.takenBy;
  if (kind === 'enter') return beganLine ? 'other' : 'enter';
  if (madeIt) return 'itself';
  if (button !== undefined) return 'button';
  return kind === 'shortcut' || kind === 'escape' ? kind : 'other';
}

function describeStep(gesture: Gesture, isNext: boolean, change: OpenChange, around: ChangeContext): Action {
  const writes = causedBy(gesture).filter((request) => isWrite(request) && request.isOwnSite);
  const write = writeOf(writes);
  const aftermath = aftermathOf(around, gesture.id);
  return {
    at: gesture.at,
    by: agentOf(gesture, change),
    button: gesture.button ?? '',
    reach: reachOf(gesture, change.vicinity),
    isNext,
    removedChange: gesture.id === change.takenBy,
    buttonLeft: aftermath?.buttonLeft ?? false,
    outcome: outcomeOf(aftermath, change.openers),
    write: write === 'none' && gesture.usedSocket ? 'socket' : write,
    targets: (write === 'failed' ? writes.filter(hasFailed) : writes).map(targetOf),
  };
}

export function describeActions(change: OpenChange, around: ChangeContext): Action[] {
  const { failures, stores, steps, pendingSaves, downloadedAt } = change;
  function describe({ gesture: id, isNext }: Step): Action | [] {
    const gesture = gestureOf(around, id);
    return gesture ? describeStep(gesture, isNext, change, around) : [];
  }
  return [
    ...failures,
    ...pendingSaves.flatMap(describe).filter(({ write }) => write === 'failed'),
    ...stores.map((store) => describeStore(store, change, around)),
    ...steps.flatMap(describe),
    ...(downloadedAt === undefined ? [] : [byPage(downloadedAt, 'succeeded', [])]),
  ];
}
