import { chromeSource } from '../embedder/browser-source';
import { isUnloaded } from '../embedder/tab-facts';
import { TabProxy } from '../embedder/tab-proxy';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';

/** Loads a discarded tab. It looks first, because reloading a tab that has come back could lose what is in it. */
export async function loadDiscardedTab(graph: Graph, page: PageNode): Promise<void> {
  const { tabId } = new TabProxy(graph, page);
  if (tabId === null) return;
  const [tab, frames] = await Promise.all([chromeSource.tab(tabId), chromeSource.frames(tabId)]);
  if (tab && tab.status !== 'loading' && isUnloaded(tab, frames)) await chrome.tabs.reload(tabId);
}
