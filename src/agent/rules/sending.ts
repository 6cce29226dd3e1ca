// What the requests that followed a change say about it.
import { type Action, type Change, isGone, isText, type Transfer } from './observations';

/** What some writes amount to. */
export function writeOf(writes: readonly Transfer[]): Action['write'] {
  if (writes.length === 0) return 'none';
  if (writes.some(({ outcome }) => outcome === 'failed' || outcome === 'redirected')) return 'failed';
  if (writes.some(({ outcome }) => outcome === 'pending')) return 'pending';
  return writes.every(({ isRoutine }) => isRoutine) ? 'routine' : 'succeeded';
}

export const madeRequest = ({ write }: Action) => write !== 'none' && write !== 'socket';

/** The user asked for something to be done. In an editor of several lines, Enter may only have begun a new one. */
function isCommand({ by, reach, removedChange }: Action, change: Change): boolean {
  if (by === 'enter') return reach !== 'far' && (change.kind !== 'text' || removedChange);
  return by === 'button' || by === 'shortcut';
}

/** The last attempt to save it failed, went elsewhere, or was answered with an error message. */
export function lastSaveFailed(change: Change): boolean {
  const isAttempt = (action: Action) => action.by === 'itself' || action.by === 'page' || isCommand(action, change);
  const attempt = change.actions.findLast((action) => isAttempt(action) && madeRequest(action));
  return attempt?.write === 'failed' || attempt?.outcome === 'error';
}

/** Outside a form or a dialog, a button speaks only for what was typed last. */
function isOwnCommand(action: Action, change: Change): boolean {
  if (action.reach === 'submit') return true;
  return isCommand(action, change) && !change.formWaits && (action.reach === 'group' || action.reach === 'near');
}

/** A field that was not simply emptied counts as cleared once the button has gone too. Otherwise it may be a preview. */
function wasClearedBy({ by, removedChange, buttonLeft, reach }: Action, change: Change): boolean {
  if (isGone(change) && removedChange) return change.presence === 'emptied' || buttonLeft || by !== 'button';
  if (isGone(change)) return buttonLeft && reach !== 'near';
  return change.presence === 'hidden' && buttonLeft && (reach === 'submit' || change.inDialog);
}

/** The proof that a change is safe with the site. */
export const wasSentAndCleared = (change: Change) =>
  change.actions.some(
    (action) =>
      isOwnCommand(action, change) &&
      action.write === 'succeeded' &&
      action.outcome === 'same' &&
      wasClearedBy(action, change),
  );

/** A guess: a write that may have been a save followed the change. In a form that waits, a side button's is not one. */
export function mayHaveBeenSaved(change: Change): boolean {
  function isSave(action: Action): boolean {
    const { by, reach, removedChange } = action;
    if (by === 'page') return isText(change) || !change.formWaits;
    if (reach === 'submit') return true;
    // A longer text that vanished at the button of another field has been left behind.
    if (!isCommand(action, change) || (change.kind === 'text' && removedChange && reach === 'beside')) return false;
    return !change.formWaits || by === 'shortcut' || (by === 'enter' && change.isAlone);
  }
  return change.actions.some((action) => ['socket', 'routine', 'succeeded'].includes(action.write) && isSave(action));
}
