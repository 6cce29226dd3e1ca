import { type HeapGraph, nameOf } from '../snapshot/heap-graph';
import type { ObjectFacts } from './object-facts';
import { type Held, RouteCounter, type RouteCounts } from './route-counter';
import { findSuspects, type Suspect } from './suspects';

const SAMPLE = 1000;

/** Whether an id means the same object in both, as it does in two snapshots of one run of a program. */
export function sharesIds(base: HeapGraph, graph: HeapGraph): boolean {
  const step = Math.ceil(base.nodeCount / SAMPLE);
  const names = new Map<number, string>();
  for (let node = 0; node < base.nodeCount; node += step) names.set(base.nodes.id[node] as number, nameOf(base, node));
  let [common, alike] = [0, 0];
  graph.nodes.id.forEach((id, node) => {
    if (!names.has(id)) return;
    common++;
    if (names.get(id) === nameOf(graph, node)) alike++;
  });
  return alike > 0.9 * common;
}

/** What has grown from one snapshot to another. Two cannot tell a leak from a cache. Its rates are for the whole time. */
export function suspectsBetween(base: HeapGraph, graph: HeapGraph): { suspects: Suspect[]; facts: ObjectFacts } {
  const counter = new RouteCounter();
  const first = counter.count(base);
  if (!sharesIds(base, graph)) counter.forgetObjects();
  const last = counter.count(graph);
  const halfway: RouteCounts = counter.routes.all.map(({ index }) => {
    const mean = (field: keyof Held) => ((first[index]?.[field] ?? 0) + (last[index]?.[field] ?? 0)) / 2;
    return { count: mean('count'), residents: mean('residents'), bytes: mean('bytes'), newestId: 0, holderId: 0 };
  });
  const suspects = findSuspects(counter.routes, [first, halfway, last], { unit: 'second', early: 0.5, late: 0.5 });
  return { suspects, facts: counter.facts as ObjectFacts };
}
