import type { PageNode } from '../../graph/nodes';
import { NEVER } from '../../time/clock';
import type { PolicyContext, Trigger } from '../policy';
import type { Eligibility } from '../protections/eligibility';
import { stakeOf } from '../protections/work-verdict';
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

  #stakeOf = (page: PageNode) => stakeOf(page, this.context);

  /** `among` narrows the choice. A tab is planned only once none with a smaller stake is left. */
  plan(bytes: number, trigger: Trigger, among = (_: PageNode) => true): Candidate[] {
    const pages = [...this.context.graph.nodes('page')].filter(
      (page) => among(page) && this.eligibility.allows(page, trigger),
    );
    const least = Math.min(...pages.map(this.#stakeOf));
    return this.ranking.justEnough(
      pages.filter((page) => this.#stakeOf(page) === least),
      bytes,
    );
  }

  /** Returns the bytes that the discards are expected to free; 0 if none was made. */
  async carryOut(plan: readonly Candidate[], trigger: Trigger, stillNeeded = () => true): Promise<number> {
    const planned = Math.min(...plan.flatMap(({ pages }) => pages).map(this.#stakeOf));
    // The last look may show a tab to have more at stake. It is then skipped, and waits for its turn.
    const isAsPlanned = (page: PageNode) => this.#stakeOf(page) <= planned;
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
