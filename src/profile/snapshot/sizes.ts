import type { DominatorTree } from './dominators';
import { type HeapGraph, nodesWhere, perString, ROOT, typeOf, walk } from './heap-graph';

const [UNCLAIMED, SHARED] = [-1, -2];

/**
 * V8 lists an object's storage, such as an array's elements or a Map's table, as nodes of their own. As in DevTools,
 * storage that only one object leads to counts as part of that object.
 */
export function ownSizes(graph: HeapGraph): Float64Array {
  const { nodeCount, nodes, firstEdge, edges } = graph;
  // A snapshot with no globals under its root was taken to show the engine's internals as they are.
  const roots = edges.target.subarray(firstEdge[ROOT], firstEdge[ROOT + 1]);
  if (roots.every((node) => typeOf(graph, node) === 'synthetic')) return nodes.size;

  const isStringData = perString(graph, (name) => name === 'system / ExternalStringData');
  const isStorage = new Uint8Array(nodeCount).map((_, node) => {
    const type = typeOf(graph, node);
    return Number(type === 'array' || type === 'hidden' || (type === 'native' && isStringData(nodes.name[node] ?? 0)));
  });
  const owner = new Int32Array(nodeCount).map((_, node) => (isStorage[node] ? UNCLAIMED : node));
  const weak = graph.edgeTypes.indexOf('weak');
  const objects = nodesWhere(graph, (node) => !isStorage[node]);
  walk(graph, objects, (target, edge, source) => {
    if (!isStorage[target] || edges.type[edge] === weak) return false;
    if (owner[target] === SHARED || owner[target] === owner[source]) return false;
    owner[target] = owner[target] === UNCLAIMED ? (owner[source] as number) : SHARED;
    return true;
  });

  const sizes = new Float64Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const claimant = owner[node] as number;
    const charged = claimant > ROOT && typeOf(graph, claimant) !== 'synthetic' ? claimant : node;
    (sizes[charged] as number) += nodes.size[node] as number;
  }
  return sizes;
}

/** What would be freed with each node: itself, and all that it dominates. */
export function retainedSizes({ dominator, order }: DominatorTree, own: Float64Array): Float64Array {
  const retained = own.slice();
  for (let rank = order.length - 1; rank > 0; rank--) {
    const node = order[rank] as number;
    (retained[dominator[node] as number] as number) += retained[node] as number;
  }
  return retained;
}
