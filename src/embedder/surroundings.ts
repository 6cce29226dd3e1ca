export interface Surroundings {
  online: boolean;
  /** The tabs that have DevTools open. */
  inspectedTabIds: number[];
}

/** Facts that no event announces to a stopped worker. */
export async function readSurroundings(): Promise<Surroundings> {
  // Headroom's DevTools page puts the tab's id in its own address.
  const contexts = await chrome.runtime.getContexts({ contextTypes: ['DEVELOPER_TOOLS'] });
  const tabIdOf = ({ documentUrl }: { documentUrl?: string }) => Number(documentUrl?.split('?tab=')[1] ?? -1);
  return { online: navigator.onLine, inspectedTabIds: contexts.map(tabIdOf).sort() };
}

/** The protections that change unannounced while the noise gate is closed, as text to compare. */
export async function readProtectedTabs(): Promise<string> {
  const queries = [{ audible: true }, { pinned: true }, { autoDiscardable: false }];
  const found = await Promise.all(queries.map((query) => chrome.tabs.query(query)));
  return found.map((tabs) => tabs.map(({ id }) => id)).join(';');
}
