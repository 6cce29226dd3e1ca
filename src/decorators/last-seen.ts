import * as v from 'valibot';
import type { Graph } from '../graph/graph';
import { PageData } from '../graph/page-data';
import { SECOND } from '../time/clock';

/** By the calendar, where `visibilityChangedAt` leaves out nights and weekends, and starts afresh for a woken tab. */
export const lastSeen = new PageData({
  name: 'lastSeen',
  version: 1,
  lasts: 'page',
  fields: {
    /** Wall-clock time. For a tab that was never shown, it is when that was opened. */
    at: v.fallback(v.number(), 0),
    wasShown: v.fallback(v.boolean(), false),
  },
});

export function decorateLastSeen(graph: Graph, wallTime: () => number): void {
  graph.observe('page', {
    added(page) {
      if (lastSeen.get(page).at > 0) return;
      lastSeen.set(page, { at: page.lastAccessed || wallTime(), wasShown: page.visible || page.revisits > 0 });
    },
    changed(page, { visible, lastAccessed = page.lastAccessed }) {
      if (visible !== undefined) lastSeen.set(page, { at: wallTime(), wasShown: true });
      // It was shown and hidden again between two readings.
      else if (page.lastAccessed > lastAccessed + SECOND) lastSeen.set(page, { at: page.lastAccessed, wasShown: true });
    },
  });
}
