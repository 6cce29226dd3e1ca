import { interner } from '../interner';
import { classOfName, classOfType, DETACHED_PREFIX, NAMED_BY_CLASS } from './class-names';
import { type HeapGraph, nodesWhere, perString, walk } from './heap-graph';

export interface Classes {
  names: string[];
  /** For each node, an index into `names`. */
  classOf: Uint32Array;
}

const [UNKNOWN, ATTACHED, DETACHED] = [0, 1, 2];

/** Chrome gives the state of only some DOM nodes. The browser's other objects take it from those that lead to them. */
function domStates(graph: HeapGraph): Uint8Array {
  const { nodes, edges, edgeTypes } = graph;
  const native = graph.nodeTypes.indexOf('native');
  const [weak, hidden] = [edgeTypes.indexOf('weak'), edgeTypes.indexOf('hidden')];
  const states = nodes.detachedness.map((state, node) => (nodes.type[node] === native ? state : UNKNOWN));
  // Attached goes first, because what both kinds lead to is still in use.
  for (const state of [ATTACHED, DETACHED]) {
    const known = nodesWhere(graph, (node) => states[node] === state);
    walk(graph, known, (target, edge) => {
      if (nodes.type[target] !== native || states[target] !== UNKNOWN) return false;
      if (edges.type[edge] === weak || edges.type[edge] === hidden) return false;
      states[target] = state;
      return true;
    });
  }
  return states;
}

/** A name for an object's class other than the one that the snapshot has. */
export type Renamer = (node: number) => string | undefined;

/** Sorts the nodes into classes. Detached nodes form classes of their own. */
export function classify(graph: HeapGraph, rename?: Renamer): Classes {
  const { nodeCount, nodes, nodeTypes } = graph;
  const { keys: names, indexOf } = interner();
  const byType = nodeTypes.map((type) => (NAMED_BY_CLASS.includes(type) ? undefined : indexOf(classOfType(type))));
  const byName = perString(graph, (name) => indexOf(classOfName(name)));
  const detachedByName = perString(graph, (name) =>
    indexOf(classOfName(name.startsWith(DETACHED_PREFIX) ? name : DETACHED_PREFIX + name)),
  );
  const states = domStates(graph);
  const classOf = new Uint32Array(nodeCount).map((_, node) => {
    const renamed = rename?.(node);
    if (renamed) return indexOf(classOfName(renamed));
    return (
      byType[nodes.type[node] as number] ??
      (states[node] === DETACHED ? detachedByName : byName)(nodes.name[node] as number)
    );
  });
  return { names, classOf };
}
