import * as v from 'valibot';
import type { Describer } from '../graph/describers';
import { changedAny } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import type { WritableGraph } from '../graph/private/writable-graph';
import { type Clock, SECOND } from '../time/clock';

export const stateAges = new PageData({
  name: 'stateAges',
  version: 1,
  lasts: 'page',
  fields: {
    /** Null for a page that never made a sound. */
    audibleChangedAt: v.fallback(v.nullable(v.number()), null),
    pinnedChangedAt: v.fallback(v.nullable(v.number()), null),
  },
});

/**
 * Tracks since when each page has been visible, audible, pinned and loading, and counts discards. Returns what to
 * call when a visit to a page has lasted.
 */
export function decoratePageLiveState(graph: WritableGraph, clock: Clock): (page: PageNode) => void {
  const splitPages = new Set<PageNode>();

  function updateVisibility(page: PageNode): void {
    const besideActive = (other: PageNode) => other.active && other.splitViewId === page.splitViewId;
    const isInFront = page.active || (page.splitViewId !== null && [...splitPages].some(besideActive));
    const visible = isInFront && !graph.system.minimizedWindowIds.includes(page.windowId);
    if (visible === page.visible) return;
    graph.set(page, { visible, visibilityChangedAt: clock.now(), discardError: null, restored: false });
  }

  function updateWithSplitPartners(page: PageNode): void {
    const wasSplit = splitPages.delete(page);
    if (page.splitViewId !== null && graph.has(page)) splitPages.add(page);
    updateVisibility(page);
    if (wasSplit || page.splitViewId !== null) splitPages.forEach(updateVisibility);
  }

  graph.observe('system', {
    changed: (_, previous) => 'minimizedWindowIds' in previous && [...graph.nodes('page')].forEach(updateVisibility),
  });
  graph.observe('page', {
    added(page) {
      const { audibleChangedAt, pinnedChangedAt } = stateAges.get(page);
      if (page.audible) stateAges.set(page, { audibleChangedAt: audibleChangedAt ?? clock.now() });
      if (page.pinned) stateAges.set(page, { pinnedChangedAt: pinnedChangedAt ?? clock.now() });
      updateWithSplitPartners(page);
    },
    removed: updateWithSplitPartners,
    changed(page, previous) {
      const now = clock.now();
      if (changedAny(previous, 'active', 'splitViewId', 'windowId')) updateWithSplitPartners(page);
      else if (!page.visible && page.lastAccessed > (previous.lastAccessed ?? Number.POSITIVE_INFINITY) + SECOND) {
        // The tab was shown and hidden again between two readings.
        graph.set(page, { visibilityChangedAt: now });
      }
      // Its time hidden starts when it is no longer presented.
      if (previous.flags?.includes('visible') && !page.flags.includes('visible') && !page.visible)
        graph.set(page, { visibilityChangedAt: now });
      if ('audible' in previous) stateAges.set(page, { audibleChangedAt: now });
      if ('pinned' in previous) stateAges.set(page, { pinnedChangedAt: now });
      if ('loading' in previous) graph.set(page, { loadingChangedAt: now });
      if (previous.mainFrame && page.mainFrame) graph.set(page, { discardError: null });
      if ('discarded' in previous && (page.discarded || !(page.restored || page.visible))) {
        // A page woken in the background starts its time afresh, or it would be discarded again at once.
        graph.set(
          page,
          page.discarded ? { discardCount: page.discardCount + 1, restored: false } : { visibilityChangedAt: now },
        );
      }
    },
  });
  return (page) => graph.set(page, { revisits: page.revisits + 1 });
}

export function liveStateDescriber(clock: Clock): Describer {
  const since = (time: number) => `${Math.round((clock.now() - time) / SECOND)} s`;
  return {
    name: 'Live state',
    page(page) {
      const { audibleChangedAt, pinnedChangedAt } = stateAges.get(page);
      return {
        [page.visible ? 'visibleFor' : 'hiddenFor']: since(page.visibilityChangedAt),
        ...(audibleChangedAt !== null && {
          [page.audible ? 'audibleFor' : 'silentFor']: since(audibleChangedAt),
        }),
        ...(page.pinned && { pinnedFor: since(pinnedChangedAt ?? 0) }),
        ...(page.loading && { loadingFor: since(page.loadingChangedAt) }),
        ...(page.crashed && { crashed: true }),
        ...(page.discardError !== null && { discardError: page.discardError }),
        revisits: page.revisits,
        discards: page.discardCount,
      };
    },
  };
}
