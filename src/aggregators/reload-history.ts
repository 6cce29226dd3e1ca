import * as v from 'valibot';
import { AttachedData } from '../graph/attached-data';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import { wasOnlyPassed } from '../graph/page-queries';
import { type Clock, MINUTE } from '../time/clock';

const SOON = 15 * MINUTE;
const FIRST_RESPITE = 5 * MINUTE;
const MOST_REGRETS = 3;

export const reloads = new PageData({
  name: 'reloads',
  version: 1,
  lasts: 'page',
  fields: {
    discardedAt: v.fallback(v.number(), 0),
    /** How often it was wanted back soon after an automatic discard. */
    regrets: v.fallback(v.number(), 0),
    /** How long after it is hidden low memory and the budget leave it alone, because they took it and it was wanted back. */
    respiteMs: v.fallback(v.number(), 0),
    loadMs: v.fallback(v.nullable(v.number()), null),
  },
});

/**
 * Notes how long a page takes to load, and each time that it was wanted back soon after an automatic discard.
 * Register it before the discard log, which clears the cause when the page loads again.
 */
export function aggregateReloadHistory(graph: Graph, clock: Clock): void {
  /** What held before the page last came back, in case that was a mere pass. */
  const beforeReturn = new AttachedData<PageNode, { regrets: number; respiteMs: number }>();
  graph.observe('page', {
    changed(page, previous) {
      const now = clock.now();
      if (previous.loadingChangedAt !== undefined && !page.loading)
        reloads.set(page, { loadMs: now - previous.loadingChangedAt });
      if (previous.discarded === false) reloads.set(page, { discardedAt: now });
      const { regrets, respiteMs } = reloads.get(page);
      if (previous.discarded) beforeReturn.set(page, { regrets, respiteMs });
      if ('passedAt' in previous && wasOnlyPassed(page)) reloads.set(page, beforeReturn.get(page) ?? {});

      const cause = previous.discarded ? page.discardCause : null;
      if (!cause || !['timer', 'pressure', 'budget'].includes(cause)) return;
      if (now - reloads.get(page).discardedAt < SOON)
        reloads.set(page, { regrets: Math.min(reloads.get(page).regrets + 1, MOST_REGRETS) });
      reloads.set(page, {
        respiteMs: cause === 'timer' ? 0 : FIRST_RESPITE * 2 ** Math.max(reloads.get(page).regrets - 1, 0),
      });
    },
  });
}
