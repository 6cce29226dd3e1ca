import type { PageNode } from '../graph/nodes';
import { canBeAsked } from '../graph/page-queries';
import { MINUTE, NEVER, SECOND } from '../time/clock';
import { ChangedPages } from './changed-pages';
import type { Eligibility } from './eligibility';
import type { Policy, PolicyContext, Sensors } from './policy';

export interface FreezeMechanism {
  /** Refreshes the page, then freezes it if `stillWanted`. */
  freeze(page: PageNode, by: 'policy' | 'user', stillWanted: () => boolean): Promise<void>;
  thaw(page: PageNode): Promise<void>;
}

/** Share of one core. */
const BUSY = 0.1;
const SHORTEST_HIDDEN = 5 * SECOND;
const LONGEST_GRACE = MINUTE;
const LONGEST_GAP = 2 * MINUTE;

/**
 * Freezes hidden tabs that burn CPU, and thaws them once it no longer would. It looks soon after a tab is hidden, then
 * less and less often. A failure, as when another debugger holds the tab, is on record and so is not repeated.
 */
export class FreezePolicy implements Policy {
  readonly #changed: ChangedPages;
  readonly #frozen = new Set<PageNode>();

  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly sensors: Sensors,
    private readonly mechanism: FreezeMechanism,
  ) {
    this.#changed = new ChangedPages(context);
  }

  async run(): Promise<number> {
    const { graph, clock, settings } = this.context;
    for (const page of this.#changed.take()) if (page.freezeTried === 'policy') this.#frozen.add(page);
    for (const page of this.#frozen) {
      if (page.freezeTried !== 'policy' || !graph.has(page)) this.#frozen.delete(page);
      else if (page.frozen && !this.#allows(page)) await this.mechanism.thaw(page).catch(() => undefined);
    }
    if (!settings().freeze) return NEVER;

    const watched = () =>
      [...graph.nodes('page')].filter((page) => canBeAsked(page) && !page.freezeTried && this.#allows(page));
    const isAnyDue = watched().some((page) => this.#nextLookAt(page) <= clock.now());
    // Pages that are nearly due share this look, to save a wake-up.
    const isNearlyDue = (page: PageNode) =>
      this.#firstLookAt(page) <= clock.now() && this.#nextLookAt(page) - clock.now() <= clock.now() - page.cpuCheckedAt;
    const due = isAnyDue ? watched().filter(isNearlyDue) : [];
    for (const [page, load] of due.length > 0 ? await this.sensors.sampleCpu(due) : []) {
      if ((load ?? 0) >= BUSY)
        await this.mechanism.freeze(page, 'policy', () => this.#allows(page)).catch(() => undefined);
    }
    return watched().reduce((next, page) => Math.min(next, this.#nextLookAt(page)), NEVER);
  }

  #allows(page: PageNode): boolean {
    return this.context.settings().freeze && this.eligibility.allows(page, 'freeze');
  }

  #firstLookAt(page: PageNode): number {
    const recent = this.context.settings().protectRecentMinutes * MINUTE;
    return page.visibilityChangedAt + Math.min(Math.max(recent, SHORTEST_HIDDEN), LONGEST_GRACE);
  }

  #nextLookAt(page: PageNode): number {
    const { cpuCheckedAt, visibilityChangedAt } = page;
    if (cpuCheckedAt < this.#firstLookAt(page)) return this.#firstLookAt(page);
    return cpuCheckedAt + Math.min(cpuCheckedAt - visibilityChangedAt, LONGEST_GAP);
  }
}
