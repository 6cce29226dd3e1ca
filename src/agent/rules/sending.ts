// What the requests that followed a change say about it.
import { type Action, type Change, hasFailed, isGone, type Transfer } from './observations';

/** What some writes amount to. */
export function writeOf(writes: readonly Transfer[]): Action['write'] {
  if (writes.length === 0) return 'none';
  if (writes.some(hasFailed)) return 'failed';
  if (writes.some(({ outcome }) => outcome === 'pending')) return 'pending';
  return writes.every(({ isRoutine }) => isRoutine) ? 'routine' : 'succeeded';
}

export const madeRequest = ({ write }: Action) => write !== 'none' && write !== 'socket';

/** The user asked for something to be done. In an editor of several lines, Enter may only have begun a new one. */
function isCommand({ by, reach, removedChange }: Action, change: Change): boolean {
  if (by === 'enter') return reach !== 'far' && (change.kind !== 'text' || removedChange);
  return by === 'button' || by === 'shortcut';
}

/** Outside a form or a dialog, a button speaks only for what was typed last. */
function isOwnCommand(action: Action, change: Change): boolean {
  const { reach, isNext } = action;
  if (reach === 'submit') return true;
  return isCommand(action, change) && !change.formWaits && (reach === 'group' || (reach === 'near' && isNext));
}

/** Whether a later action did what the failed one set out to do: it is the same save again, or the change's own. */
function lifts(later: Action, failure: Action, change: Change): boolean {
  const hasWorked = (later.write === 'succeeded' || later.write === 'routine') && later.outcome !== 'error';
  // The failed command took the text away, so one that follows other text has sent only that.
  if (later.at <= failure.at || !hasWorked || (failure.removedChange && !later.isNext)) return false;
  const isRepeated = (target: string) => later.targets.includes(target);
  const isSameTarget =
    failure.write === 'failed' ? failure.targets.every(isRepeated) : failure.targets.some(isRepeated);
  if (later.by === 'page') return isSameTarget && (failure.write === 'failed' || failure.by === 'page');
  const isOwn = isOwnCommand(later, change);
  if (isOwn && (later.reach === 'submit' || later.removedChange)) return true;
  // Some sites send everything to one address, so another button counts only if it then goes, as a Retry does.
  const isSameControl = later.by === failure.by && later.button === failure.button;
  return (
    isSameTarget && (isSameControl || later.by === 'shortcut' || later.buttonLeft || (isOwn && failure.by === 'page'))
  );
}

/** The attempts to save it that failed, went elsewhere or were answered with an error, and that nothing has lifted. */
export function standingFailures(change: Change): Action[] {
  // What is done far from a search, or from text that has been sent, is no attempt to save that.
  const safeFrom = change.role === 'search' && !change.formWaits ? 0 : sendingOf(change)?.at;
  const isUnrelated = ({ reach, at }: Action) => reach === 'far' && safeFrom !== undefined && at > safeFrom;
  const isAttempt = (action: Action) => action.by === 'itself' || action.by === 'page' || isCommand(action, change);
  return change.actions
    .filter((action) => isAttempt(action) && madeRequest(action) && !isUnrelated(action))
    .filter(({ write, outcome }) => write === 'failed' || outcome === 'error')
    .filter((failure) => !change.actions.some((later) => lifts(later, failure, change)));
}

/** A field that was not simply emptied counts as cleared once the button has gone too. Otherwise it may be a preview. */
function wasClearedBy({ by, removedChange, buttonLeft, reach }: Action, change: Change): boolean {
  if (isGone(change) && removedChange) return change.presence === 'emptied' || buttonLeft || by !== 'button';
  if (isGone(change)) return buttonLeft && reach !== 'near';
  return change.presence === 'hidden' && buttonLeft && (reach === 'submit' || change.inDialog);
}

/** The command that sent it and cleared it, which is the proof that a change is safe with the site. */
export const sendingOf = (change: Change) =>
  change.actions.find(
    (action) =>
      isOwnCommand(action, change) &&
      action.write === 'succeeded' &&
      action.outcome === 'same' &&
      wasClearedBy(action, change),
  );

/** A guess: a write that may have been a save followed the change. In a form that waits, only the user's can be. */
export function mayHaveBeenSaved(change: Change): boolean {
  function isSave(action: Action): boolean {
    const { by, reach, isNext, removedChange, write } = action;
    if (by === 'page') return !change.formWaits && write === 'succeeded';
    if (reach === 'submit') return true;
    // A longer text that vanished at the button of another field has been left behind.
    const wasLeftBehind = change.kind === 'text' && removedChange && reach === 'near' && !isNext;
    if (!isCommand(action, change) || wasLeftBehind) return false;
    return !change.formWaits || by === 'shortcut' || (by === 'enter' && change.isAlone);
  }
  return change.actions.some((action) => ['socket', 'routine', 'succeeded'].includes(action.write) && isSave(action));
}
