import * as v from 'valibot';
import type { AgentMessage, RequestNotice } from '../agent/protocol';
import type { Format } from '../storage/store';
import type { StoredValue } from '../storage/stored-value';
import { type Clock, SECOND } from '../time/clock';
import { throttle } from '../time/throttle';
import { RequestBatches } from './request-batches';

const watcherSchema = v.object({
  tabId: v.number(),
  documentId: v.string(),
  origin: v.string(),
  incognito: v.boolean(),
  /** Wall-clock time. */
  until: v.number(),
  /** For a frozen frame, the ids of the requests that keep it. */
  awaited: v.optional(v.array(v.string())),
});
export type Watcher = v.InferOutput<typeof watcherSchema>;

const stateSchema = v.object({ watchers: v.array(watcherSchema), muted: v.boolean(), userSeenAt: v.number() });
type State = v.InferOutput<typeof stateSchema>;
export const RELAY_FORMAT: Format<State> = { version: 1, schema: stateSchema };
export const NEW_RELAY: State = { watchers: [], muted: false, userSeenAt: 0 };

/** The start or the end of a request. Its notice is made only if an agent wants it. */
export interface RequestEvent {
  /** -1 for a service worker or a shared worker. */
  tabId: number;
  documentId?: string;
  initiator?: string;
  /** The request's id, if this is its end. */
  endedId?: string;
  notice(): RequestNotice;
}

export interface RelayEffects extends Clock {
  send(tabId: number, documentId: string, message: AgentMessage): Promise<unknown>;
  onAwaitedEnded(documentId: string): void;
  setListening(listening: boolean): void;
}

/** An agent that has only just started is told of the requests of this long before. */
const BACKLOG = 5 * SECOND;
const MOST_BACKLOG = 200;
/**
 * How long the relay listens after a sign of the user. Not every sign is stored, so a new worker may listen for only 30
 * s.
 */
const ATTENTION = 45 * SECOND;

/** A request goes only to frames of the origin that sent it. */
function concerns({ tabId, documentId, initiator }: RequestEvent, watcher: Watcher): boolean {
  const isSameOrigin = initiator === watcher.origin && initiator !== 'null';
  if (tabId < 0) return isSameOrigin && !watcher.incognito;
  return tabId === watcher.tabId && (isSameOrigin || documentId === watcher.documentId);
}

/**
 * Tells the agents of used frames about their requests, which the worker can see without touching the page. Each request
 * of any tab wakes the worker, so it stops listening when one comes while the user is away and no agent is waiting.
 */
export class RequestRelay {
  #backlog: { event: RequestEvent; at: number }[] = [];
  readonly #batches: RequestBatches;
  // Muting is put off a little, because a sign of the user may arrive just after the request that woke the worker.
  readonly #reviewSoon: () => void;

  constructor(
    private readonly state: StoredValue<State>,
    private readonly effects: RelayEffects,
  ) {
    this.#batches = new RequestBatches(effects);
    this.#reviewSoon = throttle(() => this.#review(), BACKLOG, effects);
    if (state.get().muted) effects.setListening(false);
  }

  note(event: RequestEvent): void {
    for (const watcher of this.#watchers()) if (concerns(event, watcher)) this.#send(watcher, event);
    if (this.#backlog.push({ event, at: this.effects.now() }) > MOST_BACKLOG) this.#backlog.shift();
    for (const { documentId, awaited } of this.#watchers())
      if (event.endedId && awaited?.includes(event.endedId)) this.awaitEnds(documentId, awaited);
    this.#reviewSoon();
  }

  watch(watcher: Watcher): void {
    const others = this.#watchers().filter(({ documentId }) => documentId !== watcher.documentId);
    const isNew = others.length === this.#watchers().length;
    this.#set({ watchers: [...others, watcher] });
    if (isNew) for (const { event } of this.#backlog) if (concerns(event, watcher)) this.#send(watcher, event);
  }

  /** Follows these requests for a frame that has frozen, and says when the last has ended. */
  awaitEnds(documentId: string, ids: readonly string[]): void {
    const awaited = ids.filter((id) => !this.#backlog.some(({ event }) => event.endedId === id));
    const watchers = this.#watchers().map((watcher) =>
      watcher.documentId === documentId ? { ...watcher, awaited } : watcher,
    );
    this.#set({ watchers });
    if (awaited.length === 0) this.effects.onAwaitedEnded(documentId);
  }

  /** The user is here, and may be about to start something. */
  userIsHere(): void {
    const { muted, userSeenAt } = this.state.get();
    if (muted) this.effects.setListening(true);
    const now = this.effects.now();
    if (muted || Math.abs(now - userSeenAt) > ATTENTION / 3) this.#set({ muted: false, userSeenAt: now });
  }

  #watchers(): Watcher[] {
    return this.state.get().watchers.filter(({ until }) => until > this.effects.now());
  }

  #send({ tabId, documentId }: Watcher, event: RequestEvent): void {
    const drop = () => this.#set({ watchers: this.#watchers().filter((other) => other.documentId !== documentId) });
    this.#batches.add(documentId, event.notice(), (notices) => {
      this.effects.send(tabId, documentId, { kind: 'requests', notices }).catch(drop);
    });
  }

  #review(): void {
    const now = this.effects.now();
    this.#backlog = this.#backlog.filter(({ at }) => at > now - BACKLOG);
    if (this.#backlog.length > 0) this.#reviewSoon();
    if (this.#watchers().length > 0 || Math.abs(now - this.state.get().userSeenAt) < ATTENTION) return;
    this.effects.setListening(false);
    this.#set({ muted: true, watchers: [] });
  }

  #set(changes: Partial<State>): void {
    this.state.set({ ...this.state.get(), ...changes });
  }
}
