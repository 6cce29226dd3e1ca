import type { WritableGraph } from '../graph/private/writable-graph';
import { type Clock, MINUTE } from '../time/clock';

const SOON = 15 * MINUTE;
const FIRST_RESPITE = 5 * MINUTE;
const MOST_REGRETS = 3;

/**
 * Notes how long a page takes to load, and each time that it was wanted back soon after an automatic discard.
 * Register it before the discard log, which clears the cause when the page loads again.
 */
export function aggregateReloadHistory(graph: WritableGraph, clock: Clock): void {
  graph.observe('page', {
    changed(page, previous) {
      const now = clock.now();
      if (previous.loadingChangedAt !== undefined && !page.loading)
        graph.set(page, { loadMs: now - previous.loadingChangedAt });
      if (previous.discarded === false) graph.set(page, { discardedAt: now });

      const cause = previous.discarded ? page.discardCause : null;
      if (!cause || !['timer', 'pressure', 'budget'].includes(cause)) return;
      if (now - page.discardedAt < SOON) graph.set(page, { regrets: Math.min(page.regrets + 1, MOST_REGRETS) });
      graph.set(page, { respiteMs: cause === 'timer' ? 0 : FIRST_RESPITE * 2 ** Math.max(page.regrets - 1, 0) });
    },
  });
}
