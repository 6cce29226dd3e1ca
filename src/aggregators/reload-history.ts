import * as v from 'valibot';
import type { Graph } from '../graph/graph';
import { PageData } from '../graph/page-data';
import { countsVisit } from '../graph/page-queries';
import { type Clock, MINUTE } from '../time/clock';

const SOON = 15 * MINUTE;
const FIRST_SPARED_FOR = 5 * MINUTE;
const MOST_REGRETS = 3;
const AUTOMATIC = ['timer', 'pressure', 'budget'] as const;

export const reloads = new PageData({
  name: 'reloads',
  version: 2,
  migrations: { 1: ({ respiteMs, ...rest }) => ({ ...rest, sparedForMs: respiteMs }) },
  lasts: 'page',
  fields: {
    discardedAt: v.fallback(v.number(), 0),
    /** What discarded it, if that was automatic and the user has not visited it since. */
    takenBy: v.fallback(v.nullable(v.picklist(AUTOMATIC)), null),
    /** How often it was wanted back soon after an automatic discard. */
    regrets: v.fallback(v.number(), 0),
    /** How long after it is hidden low memory and the budget leave it alone, because they took it and it was wanted back. */
    sparedForMs: v.fallback(v.number(), 0),
    loadMs: v.fallback(v.nullable(v.number()), null),
  },
});

/** Notes how long a page takes to load, and each time that it was wanted back soon after an automatic discard. */
export function aggregateReloadHistory(graph: Graph, clock: Clock): void {
  graph.observe('page', {
    changed(page, previous) {
      const now = clock.now();
      if (previous.loadingChangedAt !== undefined && !page.loading)
        reloads.set(page, { loadMs: now - previous.loadingChangedAt });
      if (previous.discarded === false)
        reloads.set(page, {
          discardedAt: now,
          takenBy: AUTOMATIC.find((cause) => cause === page.discardCause) ?? null,
        });

      const { takenBy, discardedAt, regrets: earlier } = reloads.get(page);
      if (!takenBy || !countsVisit(page, previous)) return;
      const regrets = Math.min(earlier + Number(now - discardedAt < SOON), MOST_REGRETS);
      const sparedForMs = takenBy === 'timer' ? 0 : FIRST_SPARED_FOR * 2 ** Math.max(regrets - 1, 0);
      reloads.set(page, { takenBy: null, regrets, sparedForMs });
    },
  });
}
