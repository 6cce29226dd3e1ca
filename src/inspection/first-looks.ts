import { openedBy } from '../aggregators/related-pages';
import { ChangedPages } from '../graph/changed-pages';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { isTouched, isUnread } from '../graph/page-queries';
import type { Settings } from '../settings/schema';
import { type Clock, MINUTE, NEVER, SECOND } from '../time/clock';
import type { Task } from '../time/task';
import type { PageInspector } from './page-inspector';

const UNTOUCHED_WAITS = MINUTE;
/** An untouched page is read up to this much early along with another, to save a wake-up. */
const SHARED_WITHIN = 30 * SECOND;
/** How long a page that is wanted soon gets to settle after it has loaded. */
const SETTLE = { hidden: 1.5 * SECOND, visible: 10 * SECOND };

/**
 * Reads each page once after it loads or is hidden. One that the user has not touched has nothing to lose and is often
 * closed or shown again soon, so it is left for a minute. Views and discards read what they need themselves.
 */
export class FirstLooks implements Task {
  readonly #changed: ChangedPages;
  readonly #unread = new Set<PageNode>();
  readonly #reading = new Set<PageNode>();

  constructor(
    private readonly context: { graph: Graph; clock: Clock; settings(): Settings },
    private readonly inspector: PageInspector,
  ) {
    this.#changed = new ChangedPages(context);
    context.graph.observe('page', {
      // It is read before the next decision, in case it then freezes or hangs.
      changed: (page, previous) =>
        (previous.visible || previous.frozen) && this.#isWantedSoon(page) && this.#read([page]),
    });
  }

  async run(): Promise<number> {
    const { graph, clock } = this.context;
    for (const page of this.#changed.take()) this.#unread.add(page);
    for (const page of this.#unread) if (!graph.has(page) || !isUnread(page)) this.#unread.delete(page);
    const waiting = [...this.#unread].filter((page) => !this.#reading.has(page));
    const firstAt = (pages: PageNode[]) => Math.min(...pages.map((page) => this.#dueAt(page)));
    const now = clock.now();
    if (firstAt(waiting) > now) return firstAt(waiting);
    const isDue = (page: PageNode) => this.#dueAt(page) <= now + (this.#isWantedSoon(page) ? 0 : SHARED_WITHIN);
    this.#read(waiting.filter(isDue));
    return firstAt(waiting.filter((page) => !isDue(page)));
  }

  /** The decision does not wait for the answers. They lead to another. */
  #read(pages: readonly PageNode[]): void {
    for (const page of pages) this.#reading.add(page);
    void this.inspector.inspectEach(pages, 'routine').finally(() => {
      for (const page of pages) this.#reading.delete(page);
    });
  }

  #dueAt(page: PageNode): number {
    const { visible, loadingChangedAt, visibilityChangedAt } = page;
    if (this.#isWantedSoon(page)) return loadingChangedAt + (visible ? SETTLE.visible : SETTLE.hidden);
    // Its opener is kept until a look shows that it cannot be reached.
    if (visible && !openedBy.get(page).mayReachOpener) return NEVER;
    return Math.max(loadingChangedAt, visibilityChangedAt) + UNTOUCHED_WAITS;
  }

  /** The budget needs every tab's size, and freezing what runs in each. */
  #isWantedSoon(page: PageNode): boolean {
    const { tabBudgetMB, freeze } = this.context.settings();
    return isTouched(page) || tabBudgetMB > 0 || freeze;
  }
}
