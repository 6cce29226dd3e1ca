import * as v from 'valibot';
import { ChangedPages } from '../../graph/changed-pages';
import type { PageNode } from '../../graph/nodes';
import { PageData } from '../../graph/page-data';
import { NEVER } from '../../time/clock';
import type { Mechanisms, Policy, PolicyContext, Sensors } from '../policy';
import type { Eligibility } from './eligibility';
import { siteRuleOf } from './page-settings';

const shield = new PageData({
  name: 'shield',
  version: 1,
  lasts: 'tab',
  fields: { shielded: v.fallback(v.boolean(), false) },
});

/** Headroom, and nobody else, made the tab not auto-discardable. */
export const isShielded = (page: PageNode) => shield.get(page).shielded;

const MEMORY_SAVERS_SHORTEST_MINUTES = 120;

/** Its site's rule would not hold if Memory Saver could take it. */
function outwaitsMemorySaver(page: PageNode, context: PolicyContext): boolean {
  const minutes = siteRuleOf(page, context)?.discardAfterMinutes;
  return minutes !== undefined && (minutes === 0 || minutes > MEMORY_SAVERS_SHORTEST_MINUTES);
}

/** Keeps Chrome's own Memory Saver away from tabs that hold work or that the user keeps. Undoes only what it did. */
export class ShieldPolicy implements Policy {
  readonly #changed: ChangedPages;
  /** When the reason for a shield runs out with no event to say so. */
  readonly #lapses = new Map<PageNode, number>();

  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly sensors: Sensors,
    private readonly mechanisms: Mechanisms,
  ) {
    this.#changed = new ChangedPages(context);
  }

  async run(): Promise<number> {
    const now = this.context.clock.now();
    for (const page of this.#changed.take()) await this.#review(page);
    for (const [page, at] of [...this.#lapses]) if (at <= now) await this.#review(page);
    return Math.min(...this.#lapses.values());
  }

  async #review(page: PageNode): Promise<void> {
    this.#lapses.delete(page);
    if (!this.context.graph.has(page)) return;
    const { reasons, keptUntil } = this.eligibility.check(page, 'memory-saver');
    const wanted = reasons.length > 0 || outwaitsMemorySaver(page, this.context);
    if (reasons.length > 0 && keptUntil < NEVER) this.#lapses.set(page, keptUntil);
    if (wanted ? page.autoDiscardable : isShielded(page)) await this.#setShielded(page, wanted);
  }

  /**
   * The record is stored before the tab is marked and dropped after it is unmarked, so a new worker knows every mark
   * that is Headroom's.
   */
  async #setShielded(page: PageNode, shielded: boolean): Promise<void> {
    if (shielded) await this.#record(page, true);
    await this.mechanisms.setAutoDiscardable(page.tabId, !shielded);
    await this.sensors.rereadTab(page);
    if (!shielded && page.autoDiscardable) await this.#record(page, false);
  }

  #record(page: PageNode, shielded: boolean): Promise<void> {
    shield.set(page, { shielded });
    return this.context.save();
  }
}
