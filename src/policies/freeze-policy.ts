import type { PageNode } from '../graph/nodes';
import { canBeAsked } from '../graph/page-queries';
import { MINUTE, NEVER, SECOND } from '../time/clock';
import type { Eligibility } from './eligibility';
import type { Policy, PolicyContext, Sensors } from './policy';

export interface FreezeMechanism {
  /** Refreshes the page, then freezes it if `stillWanted`. */
  freeze(page: PageNode, stillWanted: () => boolean): Promise<void>;
}

/** Share of one core. */
const BUSY = 0.1;
const SHORTEST_HIDDEN = 5 * SECOND;
const LONGEST_GRACE = MINUTE;
const LONGEST_GAP = 2 * MINUTE;

/** Freezes hidden tabs that burn CPU. It looks soon after a tab is hidden, then less and less often. */
export class FreezePolicy implements Policy {
  #lookedAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly sensors: Sensors,
    private readonly mechanism: FreezeMechanism,
  ) {}

  async run(): Promise<number> {
    const { graph, clock, settings } = this.context;
    if (!settings().freeze) return NEVER;
    const watched = () =>
      [...graph.nodes('page')].filter((page) => canBeAsked(page) && !page.freezeTried && this.#allows(page));
    const due = watched().filter((page) => this.#nextLookAt(page) <= clock.now());
    if (due.length > 0) {
      const loads = await this.sensors.sampleCpu(due);
      this.#lookedAt = clock.now();
      for (const page of due) {
        if ((loads.get(page) ?? 0) < BUSY) continue;
        // Another debugger may hold the tab. The attempt is on record, so it is not repeated.
        await this.mechanism.freeze(page, () => settings().freeze && this.#allows(page)).catch(() => undefined);
      }
    }
    return watched().reduce((next, page) => Math.min(next, this.#nextLookAt(page)), NEVER);
  }

  #allows(page: PageNode): boolean {
    return this.eligibility.allows(page, 'freeze');
  }

  #nextLookAt({ visibilityChangedAt: hiddenAt }: PageNode): number {
    const grace = Math.min(
      Math.max(this.context.settings().protectRecentMinutes * MINUTE, SHORTEST_HIDDEN),
      LONGEST_GRACE,
    );
    const firstLook = hiddenAt + grace;
    return this.#lookedAt < firstLook ? firstLook : this.#lookedAt + Math.min(this.#lookedAt - hiddenAt, LONGEST_GAP);
  }
}
