import { type Graph, NODE_TYPES } from '../../graph/graph';
import type { Clock } from '../../time/clock';
import { throttle } from '../../time/throttle';
import type { LiveUpdate } from '../views';
import type { Presenter } from './presenter';

type Port = Pick<chrome.runtime.Port, 'postMessage' | 'onDisconnect'>;

const SHORTEST_GAP_MS = 200;
/** An update describes every tab, so with very many it is slow, and must not take up most of the time. */
const GAP_PER_COST = 4;

/** Sends each open view the nodes that differ from what it was last sent. */
export class LiveFeed {
  readonly #sent = new Map<Port, Map<string, string>>();
  #gapMs = SHORTEST_GAP_MS;
  readonly #publishSoon: () => void;
  #stopWatching: (() => void) | undefined;

  /** `watch` starts the sampling that is only worth doing for an open view, and returns how to stop it. */
  constructor(
    graph: Graph,
    clock: Clock,
    private readonly presenter: Presenter,
    private readonly watch: () => () => void,
  ) {
    const publishAndPace = () => {
      const started = clock.now();
      this.#publish();
      this.#gapMs = Math.max(SHORTEST_GAP_MS, GAP_PER_COST * (clock.now() - started));
    };
    this.#publishSoon = throttle(publishAndPace, () => this.#gapMs, clock);
    const changed = () => this.changed();
    for (const type of NODE_TYPES) graph.observe(type, { added: changed, changed, removed: changed });
  }

  /** For changes that views show and the graph does not hold. */
  changed(): void {
    if (this.#sent.size > 0) this.#publishSoon();
  }

  add(port: Port): void {
    port.onDisconnect.addListener(() => this.#remove(port));
    this.#sent.set(port, new Map());
    this.#stopWatching ??= this.watch();
    this.#publish();
  }

  #remove(port: Port): void {
    this.#sent.delete(port);
    if (this.#sent.size > 0) return;
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }

  #publish(): void {
    const views = this.presenter.nodes();
    const current = new Map(views.map((view) => [view.id, JSON.stringify(view)]));
    for (const [port, sent] of this.#sent) {
      const update: LiveUpdate = {
        reset: sent.size === 0,
        changed: views.filter(({ id }) => sent.get(id) !== current.get(id)),
        removed: [...sent.keys()].filter((id) => !current.has(id)),
      };
      this.#sent.set(port, current);
      try {
        if (update.changed.length + update.removed.length > 0) port.postMessage(update);
      } catch {
        // The view closed while the worker was starting.
        this.#remove(port);
      }
    }
  }
}
