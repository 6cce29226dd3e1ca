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
