import { type ClassStacks, classStacks } from './class-stacks';
import { type Classes, classify } from './classes';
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
}

export function analyseHeap(graph: HeapGraph): Heap {
  const holding = holdingEdges(graph);
  const tree = dominatorTree(graph, holding);
  const classes = classify(graph);
  const sizes = ownSizes(graph);
  return { graph, holding, classes, retained: retainedSizes(tree, sizes), ...classStacks(tree, classes, sizes) };
}
