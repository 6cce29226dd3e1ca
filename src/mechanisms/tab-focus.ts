import type { PageNode } from '../graph/nodes';

/** Activates the nearest loaded tab outside `leaving`, or a new tab if there is none. */
export async function moveFocusFrom(page: PageNode, leaving: readonly PageNode[]): Promise<void> {
  const tabs = await chrome.tabs.query({ windowId: page.windowId });
  const from = tabs.findIndex((tab) => tab.id === page.tabId);
  const leavingIds = new Set<unknown>(leaving.map(({ tabId }) => tabId));
  const isPartner = (tab: chrome.tabs.Tab) => page.splitViewId !== null && tab.splitViewId === page.splitViewId;
  const [nearest] = tabs
    .filter((tab) => !leavingIds.has(tab.id) && !isPartner(tab) && tab.status !== 'unloaded')
    .sort((a, b) => Math.abs(a.index - from - 0.1) - Math.abs(b.index - from - 0.1));
  if (nearest) await chrome.tabs.update(nearest.id, { active: true });
  else await chrome.tabs.create({ windowId: page.windowId });
}
