import { sharesIds } from '../leaks/two-snapshots';
import { type ClassStack, classesIn } from '../snapshot/class-stacks';
import { callerKindOf, positionOf } from '../snapshot/code-places';
import type { Heap } from '../snapshot/heap';
import {
  type HeapGraph,
  NUMBERED_EDGES,
  nameOf,
  newerThan,
  nodesWhere,
  perString,
  ROOT,
  typeOf,
  walk,
} from '../snapshot/heap-graph';
import type { ScriptMaps } from '../symbols/source-map';

export interface RetainingStep {
  /** How the step before refers to this one: `.orders`, `[3]`, or a bare name for a variable or an internal field. */
  reference: string;
  /** Its class, and a function's name or a listener's event. */
  name: string;
  /** `file:line` of a function, of an object's constructor, or of what the browser will call. May be empty. */
  place: string;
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
  /** `file:line` of the last function on the path, or else of the last class. May be empty. */
  source: string;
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

function describe({ graph, classes, places }: Heap, node: number, maps: ScriptMaps) {
  const className = classes.names[classes.classOf[node] as number] as string;
  const isFunction = typeOf(graph, node) === 'closure';
  const isCaller = typeOf(graph, node) === 'native' && callerKindOf(className) !== undefined;
  const code = isCaller ? places.ofCallback(node) : places.of(node);
  const original = code && maps.get(code.url)?.original(code);
  const [file, line] = original ? [original.file, original.line] : [code?.url, code?.line ?? 0];
  const detail = isFunction
    ? (original?.name ?? code?.name ?? nameOf(graph, node))
    : isCaller && code
      ? graph.events[positionOf(code)]
      : '';
  const name = `${className} ${detail?.slice(0, LONGEST_TEXT) ?? ''}`;
  return { name: name.trimEnd(), place: file ? `${file.slice(-LONGEST_TEXT)}:${line + 1}` : '', isFunction };
}

function stacksOf({ classes, stacks }: Heap, className: string): ClassStack[] {
  const classId = classes.names.indexOf(className);
  return stacks.filter((stack) => stack.classId === classId && stack.objects > 0);
}

/** The stack in which the class has the most bytes, less those that it had there in the base. */
function heaviestStack(heap: Heap, className: string, base?: Heap): ClassStack | undefined {
  const keyOf = ({ classes }: Heap, stack: ClassStack) =>
    JSON.stringify(classesIn(stack).map((id) => classes.names[id]));
  const before = new Map(base && stacksOf(base, className).map((stack) => [keyOf(base, stack), stack]));
  const gains = stacksOf(heap, className).map((stack) => {
    const { bytes = 0, objects = 0 } = (base && before.get(keyOf(heap, stack))) ?? {};
    return { stack, bytes: stack.bytes - bytes, objects: stack.objects - objects };
  });
  return gains.sort((a, b) => b.bytes - a.bytes || b.objects - a.objects || b.stack.bytes - a.stack.bytes)[0]?.stack;
}

/** The object of the class that retains the most more than it did in the base. */
function mostGrown(heap: Heap, base: Heap, className: string): { node: number; gain: number } | undefined {
  const objectsIn = ({ graph, classes }: Heap) => {
    const classId = classes.names.indexOf(className);
    return nodesWhere(graph, (node) => classes.classOf[node] === classId);
  };
  const before = new Map(objectsIn(base).map((node) => [base.graph.nodes.id[node], base.retained[node] as number]));
  let most: { node: number; gain: number } | undefined;
  for (const node of objectsIn(heap)) {
    const gain = (heap.retained[node] as number) - (before.get(heap.graph.nodes.id[node]) ?? Infinity);
    if (gain > (most?.gain ?? 0)) most = { node, gain };
  }
  return most;
}

/** The objects to which a path would best explain the class, or its growth. Empty if there is no such class. */
function candidatesFor(heap: Heap, className: string, base?: Heap): number[] {
  const { graph, stackOf, retained } = heap;
  const heaviest = heaviestStack(heap, className, base);
  const alike = nodesWhere(graph, (node) => stackOf[node] === heaviest?.index);
  if (!base || !heaviest) return alike;
  const isNew = newerThan(base.graph);
  const added = alike.filter((node) => isNew(graph.nodes.id[node] as number));
  const grown = sharesIds(base.graph, graph) ? mostGrown(heap, base, className) : undefined;
  // An old object that holds the new ones has grown by as much as they have, and then they are the news.
  const addedBytes = added.reduce((sum, node) => sum + (retained[node] as number), 0);
  if (grown && grown.gain > 2 * addedBytes) return [grown.node];
  return added.length > 0 ? added : alike;
}

/**
 * What keeps a class alive: the path to its largest object in its heaviest stack. Its largest object overall could be one
 * of a kind, and say nothing about the many. With a base, it leads to a new object, or to the one that has grown.
 * Undefined if there is no such class.
 */
export function retainingPath(
  heap: Heap,
  className: string,
  base?: Heap,
  maps: ScriptMaps = new Map(),
): RetainingPath | undefined {
  const { graph, stackOf, retained, holding } = heap;
  const candidates = candidatesFor(heap, className, base);
  const stacks = stacksOf(heap, className);
  const stack = stacks.find(({ index }) => index === stackOf[candidates[0] ?? -1]);
  if (!stack) return undefined;
  const largest = candidates.reduce((most, node) => Math.max(most, retained[node] as number), 0);
  const goals = new Uint8Array(graph.nodeCount);
  for (const node of candidates) goals[node] = Number(retained[node] === largest);
  const isGoal = (node: number) => goals[node] === 1;

  const [weak, internal] = ['weak', 'internal'].map((type) => graph.edgeTypes.indexOf(type));
  const namesConsole = perString(graph, (name) => name.endsWith('DevTools console'));
  // The debugger that took the snapshot holds what it has touched, and that is often the shortest way.
  const isDebuggers = (edge: number) =>
    graph.edges.type[edge] === internal && namesConsole(graph.edges.name[edge] as number);
  const path =
    shortestPath(graph, isGoal, (edge) => holding[edge] === 1 && !isDebuggers(edge)) ??
    shortestPath(graph, isGoal, (edge) => holding[edge] === 1) ??
    shortestPath(graph, isGoal, (edge) => graph.edges.type[edge] !== weak) ??
    [];
  const skipped = path.splice(STEPS_AT_EACH_END, path.length - 2 * STEPS_AT_EACH_END).length;
  let [lastFunction, lastClass] = ['', ''];
  const steps = path.map((edge, index) => {
    const node = graph.edges.target[edge] as number;
    const { name, place, isFunction } = describe(heap, node, maps);
    if (isFunction) lastFunction = place || lastFunction;
    else lastClass = place || lastClass;
    return {
      reference: index === 0 ? '' : referenceOf(graph, edge),
      name,
      place,
      id: graph.nodes.id[node] as number,
      retained: retained[node] as number,
      skipped: index === STEPS_AT_EACH_END ? skipped : 0,
    };
  });
  const objects = stacks.reduce((sum, stack) => sum + stack.objects, 0);
  return { className, objects, heldAlike: stack.objects, steps, source: lastFunction || lastClass };
}

/** One step a line, from the root down. Sizes are exact unless `format` is given. */
export function retainingPathAsText(
  { className, objects, heldAlike, steps, source }: RetainingPath,
  format = (bytes: number) => `${bytes}B`,
): string {
  const line = (size: string, text: string) => `${size.padStart(13)}  ${text}\n`;
  if (steps.length === 0) return `Nothing holds ${className} but weak references.\n`;
  const body = steps.map(
    ({ reference, name, place, id, retained, skipped }) =>
      (skipped ? line('', `(${skipped} more steps)`) : '') +
      line(format(retained), `${reference && `${reference} -> `}${name} @${id}${place && `  ${place}`}`),
  );
  const heading = line('retained', `path to ${className} (${heldAlike} of ${objects} held alike)`);
  return heading + body.join('') + (source && line('', `nearest code: ${source}`));
}
