import type { PageNode } from '../graph/nodes';
import type { Settings } from '../settings/schema';
import { MINUTE, NEVER } from '../time/clock';
import type { Discarder } from './discarder';
import type { Eligibility } from './eligibility';
import type { Policy, PolicyContext } from './policy';

/** Discards tabs that have been hidden for long enough. Between deadlines it looks only at pages that changed. */
export class TimerPolicy implements Policy {
  #changed = new Set<PageNode>();
  #nextDue = 0;
  #settings: Settings | undefined;

  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly discarder: Discarder,
  ) {
    const note = (page: PageNode) => void this.#changed.add(page);
    context.graph.observe('page', { added: note, changed: note });
  }

  /** When the page will go if nothing changes. */
  dueAt(page: PageNode): number {
    const delay = this.context.settings().discardAfterMinutes * MINUTE;
    if (delay === 0 || page.discarded) return NEVER;
    return Math.max(page.visibilityChangedAt + delay, this.eligibility.check(page, 'timer').keptUntil);
  }

  async run(): Promise<number> {
    const { graph, clock, settings } = this.context;
    const reviewAll = this.#settings !== settings() || this.#nextDue <= clock.now();
    const pages = reviewAll ? [...graph.nodes('page')] : [...this.#changed];
    this.#changed = new Set();
    this.#settings = settings();
    if (reviewAll) this.#nextDue = NEVER;

    for (const page of pages) {
      const isDue = () => graph.has(page) && this.dueAt(page) <= clock.now();
      if (isDue()) await this.discarder.discard(page, 'timer', isDue);
      if (graph.has(page)) this.#nextDue = Math.min(this.#nextDue, this.dueAt(page));
    }
    return this.#nextDue;
  }
}
