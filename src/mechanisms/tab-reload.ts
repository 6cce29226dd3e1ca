import { TabProxy } from '../embedder/tab-proxy';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';

/** Loads a discarded tab. It looks first, because reloading a tab that has come back could lose what is in it. */
export async function loadDiscardedTab(graph: Graph, page: PageNode): Promise<void> {
  const { tabId } = new TabProxy(graph, page);
  const tab = tabId === null ? undefined : await chrome.tabs.get(tabId).catch(() => undefined);
  if (tab?.id !== undefined && (tab.discarded || tab.status === 'unloaded')) await chrome.tabs.reload(tab.id);
}
