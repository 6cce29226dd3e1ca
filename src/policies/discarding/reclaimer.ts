import type { PageNode } from '../../graph/nodes';
import { NEVER } from '../../time/clock';
import type { PolicyContext, Trigger } from '../policy';
import type { Eligibility } from '../protections/eligibility';
import { isInDoubt } from '../protections/work-verdict';
import type { Candidate, Ranking } from '../ranking/ranking';
import type { Discarder } from './discarder';

/** Frees a number of bytes at the least regret, for any policy that needs that. */
export class Reclaimer {
  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly ranking: Ranking,
    private readonly discarder: Discarder,
  ) {}

  /** `among` narrows the choice. Tabs in doubt are planned only once no other is left. */
  plan(bytes: number, trigger: Trigger, among = (_: PageNode) => true): Candidate[] {
    const pages = [...this.context.graph.nodes('page')].filter(
      (page) => among(page) && this.eligibility.allows(page, trigger),
    );
    const safe = pages.filter((page) => !isInDoubt(page, this.context));
    return this.ranking.justEnough(safe.length > 0 ? safe : pages, bytes);
  }

  /** Returns the bytes that the discards are expected to free; 0 if none was made. */
  async carryOut(plan: readonly Candidate[], trigger: Trigger, stillNeeded = () => true): Promise<number> {
    const inDoubt = plan.flatMap(({ pages }) => pages).filter((page) => isInDoubt(page, this.context));
    // The last look may show a tab to be in doubt. It is then skipped, since such tabs go after all others.
    const isAsPlanned = (page: PageNode) => inDoubt.includes(page) || !isInDoubt(page, this.context);
    let expected = 0;
    for (const { pages, bytes } of plan) {
      for (const page of pages)
        if (await this.discarder.discard(page, trigger, () => stillNeeded() && isAsPlanned(page)))
          expected += bytes / pages.length;
    }
    return expected;
  }

  /** When there will first be a tab to take, if nothing changes. */
  firstEligibleAt(trigger: Trigger, among = (_: PageNode) => true): number {
    let first = NEVER;
    for (const page of this.context.graph.nodes('page')) {
      if (!page.discarded && among(page)) first = Math.min(first, this.eligibility.check(page, trigger).keptUntil);
      if (first <= this.context.clock.now()) break;
    }
    return first;
  }
}
