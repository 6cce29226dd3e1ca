import type { HeapGraph } from '../snapshot/heap-graph';
import type { Route } from './routes';

/** What a snapshot says about single objects, as opposed to the counts on routes. */
export interface ObjectFacts {
  graph: HeapGraph;
  /** 1 for each edge that keeps its target alive. */
  holds: Uint8Array;
  /** For each object: its route, the object through which it was reached, and the name of that reference. */
  routeOf: (Route | undefined)[];
  parentOf: Uint32Array;
  nameOf: (string | undefined)[];
  /** Side by side, each object that was counted and the index of the route that it was counted on. */
  counted: { nodes: number[]; routes: number[] };
  /** By the route of a linked list's links: the object that holds the first of them, and in which property. */
  chainHolders: Map<Route, { node: number; key: string }>;
  /** Whether the object has come since the first snapshot. */
  isNew(node: number): boolean;
}
