import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { realTimers, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';

/** Sends a tab to an address, and resolves with whether it got there in reasonable time. */
export async function navigateTab(graph: Graph, page: PageNode, url: string): Promise<boolean> {
  if (!graph.has(page)) return false;
  const from = page.url;
  const { promise, resolve } = Promise.withResolvers<void>();
  const hasArrived = () => page.committed && page.url !== from;
  const stop = graph.observe('page', { changed: () => hasArrived() && resolve() });
  try {
    await chrome.tabs.update(page.tabId, { url });
    await withDeadline(promise, 10 * SECOND, realTimers);
    return hasArrived();
  } finally {
    stop();
  }
}
