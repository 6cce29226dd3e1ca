import type { TabGroup } from '../graph/nodes';

export interface Surroundings {
  online: boolean;
  hasSiteAccess: boolean;
  allowedSites: string[];
  hasFileAccess: boolean;
  /** The tabs that have DevTools open. */
  inspectedTabIds: number[];
  focusedWindowId: number | null;
  minimizedWindowIds: number[];
  groups: TabGroup[];
}

export async function readInspectedTabs(): Promise<number[]> {
  // Headroom's DevTools page puts the tab's id in its own address.
  const contexts = await chrome.runtime.getContexts({ contextTypes: ['DEVELOPER_TOOLS'] });
  return contexts.map(({ documentUrl }) => Number(documentUrl?.split('?tab=')[1] ?? -1)).sort();
}

export async function readWindows(): Promise<Pick<Surroundings, 'focusedWindowId' | 'minimizedWindowIds'>> {
  const windows = await chrome.windows.getAll();
  return {
    focusedWindowId: windows.find(({ focused }) => focused)?.id ?? null,
    minimizedWindowIds: windows.flatMap(({ id = -1, state }) => (state === 'minimized' ? id : [])),
  };
}

/** Facts that are read when they are needed. Groups and minimised windows are left out unless a setting concerns them. */
export async function readSurroundings(wanted: { groups: boolean; minimized: boolean }): Promise<Surroundings> {
  const [hasSiteAccess, hasFileAccess, inspectedTabIds, windows, groups] = await Promise.all([
    chrome.permissions.contains({ origins: ['http://*/*', 'https://*/*'] }),
    chrome.extension.isAllowedFileSchemeAccess(),
    readInspectedTabs(),
    readWindows(),
    wanted.groups ? chrome.tabGroups.query({}) : [],
  ]);
  return {
    online: navigator.onLine,
    hasSiteAccess,
    allowedSites: hasSiteAccess ? [] : ((await chrome.permissions.getAll()).origins ?? []),
    hasFileAccess,
    inspectedTabIds,
    focusedWindowId: windows.focusedWindowId,
    minimizedWindowIds: wanted.minimized ? windows.minimizedWindowIds : [],
    groups: groups.map(({ id, title = '', collapsed }) => ({ id, title, collapsed })),
  };
}

/** Call in the worker's first turn. Returns a switch for the windows' events, which come whenever the focus moves. */
export function listenToSurroundings(onChange: () => void): (toWindows: boolean) => void {
  chrome.tabGroups.onUpdated.addListener(onChange);
  function setListening(toWindows: boolean): void {
    if (toWindows === chrome.windows.onFocusChanged.hasListener(onChange)) return;
    for (const event of [chrome.windows.onFocusChanged, chrome.windows.onBoundsChanged])
      event[toWindows ? 'addListener' : 'removeListener'](onChange);
  }
  setListening(true);
  return setListening;
}

/** The protections that change unannounced while the noise gate is closed, as text to compare. */
export async function readProtectedTabs(): Promise<string> {
  const queries = [{ audible: true }, { pinned: true }, { autoDiscardable: false }];
  const found = await Promise.all(queries.map((query) => chrome.tabs.query(query)));
  return found.map((tabs) => tabs.map(({ id }) => id)).join(';');
}
