// Which references count as keeping an object alive. The rules are those of DevTools, so that the two agree.
import { type HeapGraph, nameOf, perString, ROOT, walk } from './heap-graph';

/** What the page's own globals and documents lead to. */
function reachedByPage(graph: HeapGraph): Uint8Array {
  const { edges, edgeTypes } = graph;
  const [weak, shortcut] = [edgeTypes.indexOf('weak'), edgeTypes.indexOf('shortcut')];
  const isReached = new Uint8Array(graph.nodeCount);
  walk(graph, [ROOT], (target, edge, source) => {
    if (isReached[target] || edges.type[edge] === weak) return false;
    if (source === ROOT && edges.type[edge] !== shortcut && nameOf(graph, target) !== '(Document DOM trees)')
      return false;
    isReached[target] = 1;
    return true;
  });
  return isReached;
}

/** 1 for each edge that holds its target. */
export function holdingEdges(graph: HeapGraph): Uint8Array {
  const { nodeCount, nodes, firstEdge, edges, edgeTypes } = graph;
  const [weak, shortcut, internal] = ['weak', 'shortcut', 'internal'].map((type) => edgeTypes.indexOf(type));
  const weakMapTableIn = perString(graph, (name) => Number(/ pair in WeakMap \(table @(\d+)\)$/.exec(name)?.[1] ?? -1));
  const isPages = reachedByPage(graph);

  function holds(source: number, edge: number): boolean {
    const [type, target] = [edges.type[edge], edges.target[edge] as number];
    if (type === weak || target === source) return false;
    if (source === ROOT) return true;
    // A shortcut repeats a longer path, and the engine's or a debugger's hold on the page's objects is incidental.
    if (type === shortcut || (isPages[target] && !isPages[source])) return false;
    // A WeakMap's value has an edge from its key and one from the map's table. It is charged to the key.
    return type !== internal || weakMapTableIn(edges.name[edge] as number) !== nodes.id[source];
  }

  const holding = new Uint8Array(edges.type.length);
  for (let source = 0; source < nodeCount; source++)
    for (let edge = firstEdge[source] as number; edge < (firstEdge[source + 1] as number); edge++)
      if (holds(source, edge)) holding[edge] = 1;
  return holding;
}
