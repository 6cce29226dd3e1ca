import type { StringTable } from './string-table';

/** The node from which all that is alive can be reached. */
export const ROOT = 0;

/** A snapshot's objects and references, with one array for each field. A node or an edge is an index into them. */
export interface HeapGraph {
  nodeCount: number;
  /** `type` is an index into `nodeTypes`, and `name` into `strings`. */
  nodes: {
    type: Uint8Array;
    name: Uint32Array;
    id: Uint32Array;
    size: Float64Array;
    detachedness: Uint8Array;
    /** Where in the trace tree it was allocated. Empty unless allocations were recorded. */
    traceNode: Uint32Array;
  };
  /** A node's edges run from its entry here to the next node's. */
  firstEdge: Uint32Array;
  /** `name` is an index into `strings`, or a plain number for the types in `NUMBERED_EDGES`. */
  edges: { type: Uint8Array; name: Uint32Array; target: Uint32Array };
  nodeTypes: string[];
  edgeTypes: string[];
  strings: StringTable;
  /** Where functions, and the constructors of objects, are written. Lines and columns count from 0. */
  locations: { fields: string[]; numbers: number[] };
  /** The events that listeners wait for, by their handler's position. Only the recorder's snapshots have them. */
  events: Record<string, string>;
}

export const NUMBERED_EDGES = ['element', 'hidden'];

export const typeOf = ({ nodeTypes, nodes }: HeapGraph, node: number) =>
  nodeTypes[nodes.type[node] as number] as string;

export const nameOf = ({ strings, nodes }: HeapGraph, node: number) => strings.at(nodes.name[node] as number);

/** The node that one of the engine's own fields leads to. */
export function fieldOf(graph: HeapGraph, node: number, field: string): number | undefined {
  const { firstEdge, edges, edgeTypes, strings } = graph;
  for (let edge = firstEdge[node] as number; edge < (firstEdge[node + 1] as number); edge++)
    if (edgeTypes[edges.type[edge] as number] === 'internal' && strings.at(edges.name[edge] as number) === field)
      return edges.target[edge];
  return undefined;
}

/** Works out something about a string once, however many nodes or edges bear it. */
export function perString<T>({ strings }: HeapGraph, compute: (text: string) => T): (index: number) => T {
  const known = new Array<T | undefined>(strings.length);
  return (index) => {
    known[index] ??= compute(strings.at(index));
    return known[index];
  };
}

/** Walks breadth first from `starts`. `enter` says whether to go on from an edge's target, and must not do so for ever. */
export function walk(
  { firstEdge, edges }: HeapGraph,
  starts: readonly number[],
  enter: (target: number, edge: number, source: number) => boolean,
): void {
  for (let level = starts; level.length > 0; ) {
    const next: number[] = [];
    for (const source of level) {
      for (let edge = firstEdge[source] as number; edge < (firstEdge[source + 1] as number); edge++) {
        const target = edges.target[edge] as number;
        if (enter(target, edge, source)) next.push(target);
      }
    }
    level = next;
  }
}

/**
 * Tells whether an id is that of an object which came after this snapshot. V8 numbers script objects and the browser's
 * apart, odd and even, and each in the order that it first sees them.
 */
export function newerThan({ nodes }: HeapGraph): (id: number) => boolean {
  const lastIds = [0, 0];
  for (const id of nodes.id) lastIds[id % 2] = Math.max(lastIds[id % 2] as number, id);
  return (id) => id > (lastIds[id % 2] as number);
}

export function nodesWhere({ nodeCount }: HeapGraph, test: (node: number) => boolean): number[] {
  const found: number[] = [];
  for (let node = 0; node < nodeCount; node++) if (test(node)) found.push(node);
  return found;
}
