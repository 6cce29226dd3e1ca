import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { type Clock, SECOND } from '../time/clock';

export interface Scenario {
  /** The most important page that is loading. */
  loading: 'focused' | 'visible' | 'background' | 'none';
  input: 'typing' | 'none';
}

/** As in Chromium, typing is over this long after the last key. */
const TYPING = 3 * SECOND;
const LONGEST_WAIT = 10 * SECOND;
const LOOK_AGAIN = SECOND / 2;

/** What the user is doing, after Chromium's performance scenarios. */
export class Scenarios {
  readonly #loading = new Set<PageNode>();

  constructor(
    private readonly graph: Graph,
    private readonly clock: Clock,
    private readonly typedAt: () => number,
  ) {
    const update = (page: PageNode) =>
      page.loading && graph.has(page) ? this.#loading.add(page) : this.#loading.delete(page);
    graph.observe('page', {
      added: update,
      removed: update,
      changed: (page, previous) => 'loading' in previous && update(page),
    });
  }

  get(): Scenario {
    const visible = [...this.#loading].filter((page) => page.visible);
    const isFocused = visible.some(({ active, windowId }) => active && windowId === this.graph.system.focusedWindowId);
    const unfocused = visible.length > 0 ? 'visible' : this.#loading.size > 0 ? 'background' : 'none';
    return {
      loading: isFocused ? 'focused' : unfocused,
      input: this.clock.now() - this.typedAt() < TYPING ? 'typing' : 'none',
    };
  }

  /**
   * Has one kind of routine work wait while the user types or a page loads. The wait is bounded, as a load may never
   * end.
   */
  deferWhileBusy(): { waitUntil(): number | null } {
    let waitingSince: number | undefined;
    let askedAt = 0;
    return {
      waitUntil: () => {
        const now = this.clock.now();
        const { loading, input } = this.get();
        const isIdle = input === 'none' && (loading === 'none' || loading === 'background');
        // Work that comes up after a pause is new, and waits afresh.
        if (isIdle || now - askedAt > LONGEST_WAIT) waitingSince = undefined;
        askedAt = now;
        if (isIdle) return null;
        waitingSince ??= now;
        return now < waitingSince + LONGEST_WAIT ? now + LOOK_AGAIN : null;
      },
    };
  }
}
