import { isWrite, type Transfer } from './observations';

const MINUTE = 60_000;

/** A request that starts this soon after another has ended carries on its work, as the pieces of a download do. */
export const NEXT_PIECE_MS = 500;

const isUpload = (transfer: Transfer) => isWrite(transfer) && !/json|urlencoded|xml|^text\//.test(transfer.contentType);

/** A long poll or an event stream never ends, so each kind counts only for so long after the user's action. */
function longestRun(transfer: Transfer): number {
  if (isUpload(transfer)) return 12 * 60 * MINUTE;
  return (isWrite(transfer) ? 60 : 30) * MINUTE;
}

/** Until when the transfer keeps the tab, if nothing more is heard of it. */
export function inProgressUntil(transfer: Transfer): number {
  const { causedAt, startedAt, endedAt } = transfer;
  // A page may work on a file for any length of time before it sends it.
  const since = causedAt ?? (isUpload(transfer) && endedAt === null ? startedAt : null);
  if (since === null) return 0;
  return Math.min(since + longestRun(transfer), (endedAt ?? Number.POSITIVE_INFINITY) + NEXT_PIECE_MS);
}
