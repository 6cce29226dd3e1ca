import { chromeSource } from '../embedder/browser-source';
import { isUnloaded } from '../embedder/tab-facts';
import type { PageNode } from '../graph/nodes';
import { Problem } from '../messages/message';
import { realTimers, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';

export async function mute(tabId: number): Promise<void> {
  await chrome.tabs.update(tabId, { muted: true }).catch(() => undefined);
}

export async function discard(tabId: number): Promise<number> {
  // Both calls are made at once. Awaiting the read first would put a gap between the last check and the discard.
  const [before, tab] = await Promise.all([chromeSource.tab(tabId), chrome.tabs.discard(tabId)]);
  if (tab?.id === undefined) throw new Problem('error_discard_declined');
  // A discard drops the mute. It is put back now, so that it is in place before the page can play again.
  if (before?.mutedInfo?.muted) await mute(tab.id);
  return tab.id;
}

/** Loads a tab only if it is still discarded, because reloading one that has come back could lose what is in it. */
export async function load(tabId: number): Promise<void> {
  const [tab, frames] = await Promise.all([chromeSource.tab(tabId), chromeSource.frames(tabId)]);
  if (tab && tab.status !== 'loading' && isUnloaded(tab, frames)) await chrome.tabs.reload(tabId);
}

export async function setAutoDiscardable(tabId: number, autoDiscardable: boolean): Promise<void> {
  // It fails only for a tab that has just closed or changed its id, which the next reading shows.
  await chrome.tabs.update(tabId, { autoDiscardable }).catch(() => undefined);
}

/** The state outlasts the debugger's attachment, so Chrome's bar shows only for a moment. */
export async function setFrozen(tabId: number, frozen: boolean, stillWanted: () => Promise<boolean>): Promise<void> {
  await chrome.debugger.attach({ tabId }, '1.3');
  try {
    // The command would freeze a tab that the user has just switched to.
    if (!(await stillWanted())) return;
    const state = frozen ? 'frozen' : 'active';
    await withDeadline(
      chrome.debugger.sendCommand({ tabId }, 'Page.setWebLifecycleState', { state }),
      3 * SECOND,
      realTimers,
    );
  } finally {
    await chrome.debugger.detach({ tabId }).catch(() => undefined);
  }
}

/** Activates the nearest loaded tab outside `leaving`, or a new tab if there is none. */
export async function moveFocusFrom(page: PageNode, leaving: readonly PageNode[]): Promise<'left' | 'minimized'> {
  const { windowId } = page;
  const [{ type, tabs = [] }, collapsed] = await Promise.all([
    chrome.windows.get(windowId, { populate: true }),
    chrome.tabGroups.query({ windowId, collapsed: true }),
  ]);
  if (type !== 'normal') {
    await chrome.windows.update(windowId, { state: 'minimized' });
    return 'minimized';
  }
  const from = tabs.findIndex((tab) => tab.id === page.tabId);
  const leavingIds = new Set<unknown>(leaving.map(({ tabId }) => tabId));
  const isPartner = (tab: chrome.tabs.Tab) => page.splitViewId !== null && tab.splitViewId === page.splitViewId;
  const [nearest] = tabs
    .filter((tab) => !leavingIds.has(tab.id) && !isPartner(tab) && tab.status !== 'unloaded')
    // Activating one of its tabs would open a collapsed group.
    .filter((tab) => !collapsed.some(({ id }) => id === tab.groupId))
    .sort((a, b) => Math.abs(a.index - from - 0.1) - Math.abs(b.index - from - 0.1));
  if (nearest) await chrome.tabs.update(nearest.id, { active: true });
  else await chrome.tabs.create({ windowId });
  return 'left';
}

/** The tabs that are selected together with this one, which is among them. */
export async function selectedWith({ tabId, windowId }: PageNode): Promise<number[]> {
  const ids = (await chrome.tabs.query({ windowId, highlighted: true })).flatMap(({ id }) => id ?? []);
  return ids.includes(tabId) ? ids : [tabId];
}

/** Opens a background tab where a click on a link in that tab would. Resolves with its id. */
export async function openBeside(url: string, sourceTabId: number): Promise<number> {
  const source = await chromeSource.tab(sourceTabId);
  const place = source ? { windowId: source.windowId, index: source.index + 1, openerTabId: source.id } : {};
  // A popup or an app window has no tab strip to put it in.
  const tab = await chrome.tabs
    .create({ url, active: false, ...place })
    .catch(() => chrome.tabs.create({ url, active: false }));
  return tab.id ?? -1;
}
