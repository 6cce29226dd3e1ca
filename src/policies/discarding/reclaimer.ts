import type { PageNode } from '../../graph/nodes';
import { NEVER } from '../../time/clock';
import type { PolicyContext, Trigger } from '../policy';
import type { Eligibility } from '../protections/eligibility';
import { stakeOf } from '../protections/work-verdict';
import type { Candidate, Ranking } from '../ranking/ranking';
import type { Discarder } from './discarder';

/** Tabs in doubt are risked only if all of them together would close this much of the gap. */
const SHARE_WORTH_A_RISK = 1 / 4;

/** Frees a number of bytes at the least regret, for any policy that needs that. */
export class Reclaimer {
  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly ranking: Ranking,
    private readonly discarder: Discarder,
  ) {}

  #stakeOf = (page: PageNode) => stakeOf(page, this.context);

  /**
   * A tab is planned only once none with a smaller stake is left. `among` narrows the choice, and `gap` is the part of
   * `bytes` that is really lacking.
   */
  plan(bytes: number, trigger: Trigger, { among = (_: PageNode): boolean => true, gap = bytes } = {}): Candidate[] {
    const loaded = [...this.context.graph.nodes('page')].filter((page) => !page.discarded && among(page));
    const pages = loaded.filter((page) => this.eligibility.isLikelyToAllow(page, trigger));
    const least = Math.min(...pages.map(this.#stakeOf));
    if (least > 0 && (!this.#wouldHelp(pages, gap) || loaded.some((page) => this.#isNextInLine(page, trigger))))
      return [];
    return this.ranking.justEnough(
      pages.filter((page) => this.#stakeOf(page) === least),
      bytes,
    );
  }

  #wouldHelp(pages: readonly PageNode[], gap: number): boolean {
    return gap > 0 && this.ranking.rank(pages).reduce((sum, { bytes }) => sum + bytes, 0) >= gap * SHARE_WORTH_A_RISK;
  }

  /** It has nothing to lose, and is spared only for being recent. */
  #isNextInLine(page: PageNode, trigger: Trigger): boolean {
    const { reasons } = this.eligibility.outlook(page, trigger);
    return this.#stakeOf(page) === 0 && reasons.every((id) => id === 'recently-seen' || id === 'just-reloaded');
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

  /**
   * When there will first be a tab to take, if nothing changes. One in doubt that a plan may pass over does not count.
   */
  firstEligibleAt(trigger: Trigger, among = (_: PageNode) => true): number {
    const now = this.context.clock.now();
    let first = NEVER;
    for (const page of this.context.graph.nodes('page')) {
      const at = !page.discarded && among(page) ? this.eligibility.outlook(page, trigger).keptUntil : NEVER;
      if (at > now || this.#stakeOf(page) === 0) first = Math.min(first, at);
      if (first <= now) break;
    }
    return first;
  }
}
