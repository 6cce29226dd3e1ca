import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { realTimers, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';

/** Resolves with whether a change to some page made the condition true in reasonable time. */
export async function untilPages(graph: Graph, condition: () => boolean): Promise<boolean> {
  const { promise, resolve } = Promise.withResolvers<void>();
  const check = () => condition() && resolve();
  const stop = graph.observe('page', { changed: check, removed: check });
  check();
  await withDeadline(promise, 10 * SECOND, realTimers);
  stop();
  return condition();
}

/** Sends a tab to an address, and resolves with whether it got there in reasonable time. */
export async function navigateTab(graph: Graph, page: PageNode, url: string): Promise<boolean> {
  if (!graph.has(page)) return false;
  const from = page.url;
  await chrome.tabs.update(page.tabId, { url });
  return untilPages(graph, () => page.committed && page.url !== from);
}
