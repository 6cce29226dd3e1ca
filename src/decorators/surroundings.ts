import { dequal } from 'dequal';
import type { Surroundings } from '../embedder/surroundings';
import type { PageNode } from '../graph/nodes';
import type { WritableGraph } from '../graph/private/writable-graph';

/** Returns a function that puts a reading on the graph. */
export function decorateSurroundings(graph: WritableGraph): (reading: Surroundings) => void {
  let inspected: PageNode[] = [];
  return ({ online, inspectedTabIds, focusedWindowId, minimizedWindowIds, groups }) => {
    const before = inspected;
    inspected = inspectedTabIds.flatMap((tabId) => graph.pageByTabId(tabId) ?? []);
    for (const page of [...before, ...inspected]) graph.set(page, { devToolsOpen: inspected.includes(page) });
    const { system } = graph;
    // A list that is equal to the last is no change.
    const ifChanged = <T>(old: T, now: T) => (dequal(old, now) ? old : now);
    graph.set(system, {
      online,
      focusedWindowId,
      groups: ifChanged(system.groups, groups),
      minimizedWindowIds: ifChanged(system.minimizedWindowIds, minimizedWindowIds),
    });
  };
}
