// What the requests that followed a change say about it.
import { type Action, type Change, isText, isWrite, type Transfer } from './observations';

const hasSucceeded = (transfer: Transfer | null) => transfer?.outcome === 'succeeded';
const hasFailed = ({ outcome }: Transfer) => outcome === 'failed' || outcome === 'redirected';
const writesOf = ({ transfers }: Action) => transfers.filter((transfer) => isWrite(transfer) && transfer.isOwnSite);
const wentThrough = (action: Action) => writesOf(action).length > 0 && writesOf(action).every(hasSucceeded);

/** A form sent by GET saves nothing, so its button is not waited for. */
export const formWaits = ({ place }: Change) => place.form === 'other' && place.showsSubmit;

/** New fields, or new buttons in the place of the old. */
export const showsNextStep = ({ outcome }: Action) =>
  outcome === null || outcome.newFields > 0 || (outcome.newButtons > 0 && outcome.goneButtons > 0 && !outcome.isBack);

/** The user asked for something to be done. In an editor of several lines, Enter may only have begun a new one. */
function isCommand({ by, reach, tookIt }: Action, change: Change): boolean {
  if (by === 'enter') return reach !== 'far' && (change.kind !== 'text' || tookIt);
  return by === 'button' || by === 'shortcut';
}

/** The last attempt to save it failed, went elsewhere, or was answered with an error message. */
export function lastSaveFailed(change: Change): boolean {
  const { actions, lastStore } = change;
  const isAttempt = (action: Action) => action.by === 'itself' || isCommand(action, change);
  const attempt = actions.findLast((action) => isAttempt(action) && writesOf(action).length > 0);
  if (lastStore && lastStore.startedAt > (attempt ? (writesOf(attempt).at(-1)?.startedAt ?? 0) : 0))
    return hasFailed(lastStore);
  return attempt !== undefined && (writesOf(attempt).some(hasFailed) || Boolean(attempt.outcome?.hasNewError));
}

/** Outside a form or a dialog, a button speaks only for what was typed last. */
function isOwnCommand(action: Action, change: Change): boolean {
  if (action.reach === 'submit') return true;
  if (!isCommand(action, change) || formWaits(change)) return false;
  return action.reach === 'group' || (action.reach === 'near' && action.isNext);
}

/** A field that was not simply emptied counts as cleared once the button has gone too. Otherwise it may be a preview. */
function wasClearedBy({ by, tookIt, buttonLeft, reach }: Action, { presence, isRemoved, place }: Change): boolean {
  if (presence === 'gone' && tookIt) return !isRemoved || buttonLeft || by !== 'button';
  if (presence === 'gone') return buttonLeft && reach !== 'near';
  return presence === 'hidden' && buttonLeft && (reach === 'submit' || place.inDialog);
}

/** The proof that a change is safe with the site. */
export const wasSentAndCleared = (change: Change) =>
  change.actions.some(
    (action) =>
      isOwnCommand(action, change) &&
      wentThrough(action) &&
      writesOf(action).some(({ isRoutine }) => !isRoutine) &&
      wasClearedBy(action, change) &&
      !showsNextStep(action),
  );

/** The change is a longer text that vanished at a button which belongs to another field. */
const wasLeftBehind = ({ tookIt, reach, isNext }: Action, { kind }: Change) =>
  kind === 'text' && tookIt && reach === 'near' && !isNext;

/** A guess: a write that may have been a save followed the change. In a form that waits, a side button's is not one. */
export function mayHaveBeenSaved(change: Change): boolean {
  const isSave = (action: Action) => {
    const isKeyForAll = action.by === 'shortcut' || (action.by === 'enter' && change.place.isAlone);
    if (action.reach !== 'submit' && (!isCommand(action, change) || (formWaits(change) && !isKeyForAll))) return false;
    return (wentThrough(action) || action.usedSocket) && !wasLeftBehind(action, change);
  };
  if (change.isInvalid) return false;
  if (change.actions.some(isSave)) return true;
  if (isText(change)) return hasSucceeded(change.lastStore);
  const isFile = change.kind === 'file' || change.kind === 'recording';
  return !formWaits(change) && hasSucceeded(isFile ? change.lastUpload : change.lastStore);
}
