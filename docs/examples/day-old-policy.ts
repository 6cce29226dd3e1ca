import type { Discarder } from '../../src/policies/discarding/discarder';
import type { Policy, PolicyContext } from '../../src/policies/policy';
import type { Eligibility } from '../../src/policies/protections/eligibility';
import { DAY, NEVER } from '../../src/time/clock';

/** Discards tabs that have been hidden for a day, whatever the timer says. */
export class DayOldPolicy implements Policy {
  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly discarder: Discarder,
  ) {}

  async run(): Promise<number> {
    const { graph, clock } = this.context;
    let next = NEVER;
    for (const page of [...graph.nodes('page')].filter(({ discarded }) => !discarded)) {
      // A protected tab is not due until its protection lapses. For a pinned one that is never.
      const dueAt = Math.max(page.visibilityChangedAt + DAY, this.eligibility.outlook(page, 'timer').keptUntil);
      if (dueAt <= clock.now()) {
        await this.discarder.discard(page, 'timer');
        return clock.now();
      }
      next = Math.min(next, dueAt);
    }
    return next;
  }
}
