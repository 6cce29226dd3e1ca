import { dequal } from 'dequal';
import type { Surroundings } from '../embedder/surroundings';
import type { PageNode } from '../graph/nodes';
import type { WritableGraph } from '../graph/private/writable-graph';

/** Returns a function that puts a reading on the graph. */
export function decorateSurroundings(graph: WritableGraph): (reading: Surroundings) => void {
  let inspected: PageNode[] = [];
  return ({ inspectedTabIds, allowedSites, minimizedWindowIds, groups, ...facts }) => {
    const before = inspected;
    inspected = inspectedTabIds.flatMap((tabId) => graph.pageByTabId(tabId) ?? []);
    for (const page of [...before, ...inspected]) graph.set(page, { devToolsOpen: inspected.includes(page) });
    const { system } = graph;
    // Keeping the old list when the new one is equal spares the observers a change that is none.
    const ifChanged = <T>(old: T, now: T) => (dequal(old, now) ? old : now);
    graph.set(system, {
      ...facts,
      allowedSites: ifChanged(system.allowedSites, allowedSites),
      groups: ifChanged(system.groups, groups),
      minimizedWindowIds: ifChanged(system.minimizedWindowIds, minimizedWindowIds),
    });
  };
}
