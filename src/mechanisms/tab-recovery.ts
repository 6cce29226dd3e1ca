import { TabProxy } from '../embedder/tab-proxy';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';

/** Sends a tab to an address, and resolves once it is there or has had long enough. */
export async function navigateTab(graph: Graph, page: PageNode, url: string): Promise<void> {
  const { tabId } = new TabProxy(graph, page);
  if (tabId === null) return;
  const from = page.url;
  const { promise, resolve } = Promise.withResolvers<void>();
  const stop = graph.observe('page', { changed: () => page.committed && page.url !== from && resolve() });
  try {
    await chrome.tabs.update(tabId, { url });
    await withDeadline(promise, 5 * SECOND);
  } finally {
    stop();
  }
}
