import { onSignal } from '../channel';
import type { RequestEnd, RequestStart } from '../protocol';
import { couldCarryFile, isStore, isWrite, type Transfer } from '../rules/observations';
import { inProgressUntil, NEXT_PIECE_MS } from '../rules/progress';
import type { Changes } from './changes';
import { type Gesture, type Gestures, isCommand, isTyping, SAME_GESTURE_MS } from './gestures';

const MOST_REMEMBERED = 200;

const endpointOf = (url: string) => url.replace(/\/?([?#].*)?$/s, '');

/** Most requests bear on no verdict, and a busy page must not be judged again for each. */
const matters = (transfer: Transfer) => inProgressUntil(transfer) > 0 || isStore(transfer) || couldCarryFile(transfer);

/** The frame's requests, of which the worker tells it, and the gestures that they answer. */
export class Transfers {
  /** The registrable domain of the frame's origin, once the worker has said. Until then only its own host counts. */
  site: string | null = null;
  readonly #requests = new Map<string, Transfer>();
  /** Addresses that the page uses by itself. A poll that happens to follow a click is still not the user's. */
  readonly #routine = new Set<string>();
  readonly #startedAt = Date.now();
  /** Where redirected requests ended up. */
  readonly #redirects = new WeakMap<Transfer, string>();

  constructor(
    private readonly gestures: Gestures,
    private readonly changes: Changes,
    private readonly onChange: () => void,
  ) {
    // What a page fetches once, as it starts, is no routine.
    const seen = new Set<string>();
    for (const { name, initiatorType } of performance.getEntriesByType('resource') as PerformanceResourceTiming[])
      if (/fetch|xmlhttp/.test(initiatorType))
        (seen.has(endpointOf(name)) ? this.#routine : seen).add(endpointOf(name));

    onSignal('socket-used', (url) => {
      if (gestures.last && this.#isOwnSite(url)) gestures.last.usedSocket = true;
    });
  }

  start({ id, at, method, url, contentType }: RequestStart): void {
    if (this.#requests.has(id)) return;
    const transfer: Transfer = {
      method,
      url,
      contentType,
      isOwnSite: this.#isOwnSite(url),
      isRoutine: this.#routine.has(endpointOf(url)),
      startedAt: at,
      endedAt: null,
      outcome: 'pending',
      causedAt: null,
    };
    const cause = this.#gestureBehind(transfer);
    if (cause && cause.transfers.length < MOST_REMEMBERED) cause.transfers.push(transfer);
    transfer.causedAt = cause?.at ?? this.#causeOfLastPiece(transfer);
    const wasAsked = isWrite(transfer)
      ? cause && (isCommand(cause) || cause.kind === 'choose')
      : this.gestures.causeOf(at);
    // One from before the agent has been counted by its timing entry.
    if (!wasAsked && at > this.#startedAt && this.#routine.size < MOST_REMEMBERED) this.#routine.add(endpointOf(url));
    for (const change of this.changes.all) change.noteTransfer(transfer);

    this.#requests.set(id, transfer);
    for (const [earlierId, earlier] of this.#requests) {
      if (this.#requests.size <= MOST_REMEMBERED) break;
      if (inProgressUntil(earlier) < at) this.#requests.delete(earlierId);
    }
    if (matters(transfer)) this.onChange();
  }

  end({ id, at, url, succeeded }: RequestEnd): void {
    const transfer = this.#requests.get(id);
    if (!transfer || transfer.endedAt !== null) return;
    const isRedirected = succeeded && endpointOf(url) !== endpointOf(transfer.url);
    if (isRedirected) this.#redirects.set(transfer, endpointOf(url));
    Object.assign(transfer, { endedAt: at, outcome: isRedirected ? 'redirected' : succeeded ? 'succeeded' : 'failed' });
    if (matters(transfer)) setTimeout(this.onChange, NEXT_PIECE_MS);
  }

  /** The user's requests that are under way, without their addresses. Each is dated by the action behind it. */
  running(): Omit<RequestStart, 'url'>[] {
    return [...this.#requests]
      .filter(([, transfer]) => transfer.endedAt === null && inProgressUntil(transfer) > Date.now())
      .map(([id, { method, contentType, causedAt, startedAt }]) => ({
        id,
        method,
        contentType,
        at: causedAt ?? startedAt,
      }));
  }

  /** Takes on one that an earlier agent was following. */
  resume({ id, at, method, contentType }: Omit<RequestStart, 'url'>): void {
    this.start({ id, at, method, contentType, url: location.origin });
    Object.assign(this.#requests.get(id) ?? {}, { causedAt: at });
  }

  observe(): Transfer[] {
    const transfers = [...this.#requests.values()];
    // Many sites answer a save by sending the page on to what was saved.
    const here = endpointOf(location.href);
    for (const transfer of transfers) if (this.#redirects.get(transfer) === here) transfer.outcome = 'succeeded';
    return transfers;
  }

  #isOwnSite(url: string): boolean {
    const host = URL.parse(url)?.hostname;
    return host === URL.parse(origin)?.hostname || (this.site !== null && `.${host}`.endsWith(`.${this.site}`));
  }

  #gestureBehind(transfer: Transfer): Gesture | undefined {
    const gesture = this.gestures.causeOf(transfer.startedAt);
    if (!gesture || isTyping(gesture) || gesture.kind === 'escape') return undefined;
    const isAtOnce = transfer.startedAt <= gesture.until + SAME_GESTURE_MS;
    return !transfer.isRoutine || (isWrite(transfer) && isAtOnce) ? gesture : undefined;
  }

  #causeOfLastPiece({ startedAt, isRoutine, method }: Transfer): number | null {
    if (isRoutine && !isWrite({ method })) return null;
    const isLastPiece = ({ causedAt, endedAt }: Transfer) =>
      causedAt !== null && endedAt !== null && Math.abs(startedAt - endedAt) <= NEXT_PIECE_MS;
    return [...this.#requests.values()].findLast(isLastPiece)?.causedAt ?? null;
  }
}
