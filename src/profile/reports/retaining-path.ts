import type { Heap } from '../snapshot/heap';
import { type HeapGraph, NUMBERED_EDGES, nameOf, ROOT, typeOf, walk } from '../snapshot/heap-graph';

export interface RetainingStep {
  /** How the step before refers to this one: `.orders`, `[3]`, or a bare name for a variable or an internal field. */
  reference: string;
  /** Its class, and a function's name. */
  name: string;
  /** The number that DevTools shows after `@`. */
  id: number;
  retained: number;
  /** How many steps of a long path are left out before this one. */
  skipped: number;
}

export interface RetainingPath {
  className: string;
  /** How many objects of the class there are, and how many have the same stack as the one that the path leads to. */
  objects: number;
  heldAlike: number;
  /** From a root to the object. Empty if nothing holds it but weakly. */
  steps: RetainingStep[];
}

const STEPS_AT_EACH_END = 15;
const LONGEST_TEXT = 200;

function referenceOf({ edges, edgeTypes, strings }: HeapGraph, edge: number): string {
  const [type, name] = [edgeTypes[edges.type[edge] as number] as string, edges.name[edge] as number];
  if (NUMBERED_EDGES.includes(type)) return `[${name}]`;
  const text = strings.at(name).slice(0, LONGEST_TEXT);
  if (type === 'property') return `.${text}`;
  return /^\d+$/.test(text) ? `[${text}]` : text;
}

/** The edges of a shortest path from the root to any goal. */
function shortestPath(
  graph: HeapGraph,
  isGoal: (node: number) => boolean,
  mayFollow: (edge: number) => boolean,
): number[] | undefined {
  const cameFrom = new Int32Array(graph.nodeCount).fill(-1);
  const cameBy = new Uint32Array(graph.nodeCount);
  let goal: number | undefined;
  cameFrom[ROOT] = ROOT;
  walk(graph, [ROOT], (target, edge, source) => {
    if (goal !== undefined || cameFrom[target] !== -1 || !mayFollow(edge)) return false;
    cameFrom[target] = source;
    cameBy[target] = edge;
    if (isGoal(target)) goal = target;
    return true;
  });
  if (goal === undefined) return undefined;
  const path: number[] = [];
  for (let node = goal; node !== ROOT; node = cameFrom[node] as number) path.push(cameBy[node] as number);
  return path.reverse();
}

/**
 * What keeps a class alive: the path to its largest object in the stack where the class has the most bytes. Its largest
 * object overall could be one of a kind, and say nothing about the many. Undefined if the heap has no such class.
 */
export function retainingPath(heap: Heap, className: string): RetainingPath | undefined {
  const { graph, classes, stackOf, retained, holding } = heap;
  const classId = classes.names.indexOf(className);
  const stacks = heap.stacks.filter((stack) => stack.classId === classId && stack.objects > 0);
  const [heaviest] = stacks.sort((a, b) => b.bytes - a.bytes || b.objects - a.objects);
  if (!heaviest) return undefined;
  const isAlike = (node: number) => stackOf[node] === heaviest.index;
  const largest = retained.reduce((most, size, node) => (isAlike(node) ? Math.max(most, size) : most), 0);
  const isGoal = (node: number) => isAlike(node) && retained[node] === largest;

  const weak = graph.edgeTypes.indexOf('weak');
  const path =
    shortestPath(graph, isGoal, (edge) => holding[edge] === 1) ??
    shortestPath(graph, isGoal, (edge) => graph.edges.type[edge] !== weak) ??
    [];
  const skipped = path.splice(STEPS_AT_EACH_END, path.length - 2 * STEPS_AT_EACH_END).length;
  const steps = path.map((edge, index) => {
    const node = graph.edges.target[edge] as number;
    const functionName = typeOf(graph, node) === 'closure' ? nameOf(graph, node).slice(0, LONGEST_TEXT) : '';
    return {
      reference: index === 0 ? '' : referenceOf(graph, edge),
      name: `${classes.names[classes.classOf[node] as number]} ${functionName}`.trimEnd(),
      id: graph.nodes.id[node] as number,
      retained: retained[node] as number,
      skipped: index === STEPS_AT_EACH_END ? skipped : 0,
    };
  });
  const objects = stacks.reduce((sum, stack) => sum + stack.objects, 0);
  return { className, objects, heldAlike: heaviest.objects, steps };
}

/** One step a line, from the root down, with exact sizes. */
export function retainingPathAsText({ className, objects, heldAlike, steps }: RetainingPath): string {
  const line = (size: string, text: string) => `${size.padStart(13)}  ${text}\n`;
  if (steps.length === 0) return `Nothing holds ${className} but weak references.\n`;
  const body = steps.map(
    ({ reference, name, id, retained, skipped }) =>
      (skipped ? line('', `(${skipped} more steps)`) : '') +
      line(`${retained}B`, `${reference && `${reference} -> `}${name} @${id}`),
  );
  return line('retained', `path to ${className} (${heldAlike} of ${objects} held alike)`) + body.join('');
}
