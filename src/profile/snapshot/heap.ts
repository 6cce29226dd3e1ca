import { type ClassStacks, classStacks } from './class-stacks';
import { type Classes, classify, type Renamer } from './classes';
import { CodePlaces } from './code-places';
import { dominatorTree } from './dominators';
import type { HeapGraph } from './heap-graph';
import { holdingEdges } from './holding-edges';
import { ownSizes, retainedSizes } from './sizes';

/** A snapshot's graph, with what holds what worked out. */
export interface Heap extends ClassStacks {
  graph: HeapGraph;
  holding: Uint8Array;
  classes: Classes;
  retained: Float64Array;
  places: CodePlaces;
}

export function analyseHeap(graph: HeapGraph): Heap {
  const holding = holdingEdges(graph);
  const tree = dominatorTree(graph, holding);
  const classes = classify(graph);
  const sizes = ownSizes(graph);
  return {
    graph,
    holding,
    classes,
    places: new CodePlaces(graph),
    retained: retainedSizes(tree, sizes),
    ...classStacks(tree, classes, sizes),
  };
}

/** The heap with its objects sorted anew, since classes of one name may get different ones. */
export function withClassNames(heap: Heap, rename: Renamer): Heap {
  const { graph, holding } = heap;
  const classes = classify(graph, rename);
  return { ...heap, classes, ...classStacks(dominatorTree(graph, holding), classes, ownSizes(graph)) };
}
