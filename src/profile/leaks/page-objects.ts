// Which of a snapshot's nodes a page's author would know, and which are the engine's and the browser's own.
import { DETACHED_PREFIX } from '../snapshot/class-names';
import { classify } from '../snapshot/classes';
import { CodePlaces, callerKindOf, positionOf } from '../snapshot/code-places';
import { type HeapGraph, nameOf, typeOf } from '../snapshot/heap-graph';
import type { Role, RouteStep } from './routes';

/** Compiled code and object shapes grow as any app warms up. `plumbing` counts as part of what holds it. */
type Sort = Role | 'engine' | 'plumbing';

const DOM_NODE = /^(<|(Text|Comment|DocumentFragment|ShadowRoot)$|SVG\w+Element$)/;
const PLUMBING = /^(system \/|InternalNode|Pending activities|V8[A-Z]|ScheduledAction|MutationObserverRegistration)|::/;
const VALUES = [
  'object',
  'native',
  'closure',
  'regexp',
  'string',
  'concatenated string',
  'sliced string',
  'number',
  'bigint',
  'symbol',
];

function sortOf(type: string, className: string): Sort {
  const name = className.replace(DETACHED_PREFIX, '');
  if (type === 'code' || type === 'object shape') return 'engine';
  const caller = type === 'native' && callerKindOf(name);
  if (caller) return caller;
  if (!VALUES.includes(type) || PLUMBING.test(name)) return 'plumbing';
  if (type !== 'native') return 'script';
  if (!DOM_NODE.test(name)) return 'browser';
  return name === className ? 'attached' : 'detached';
}

/** An element by its tag and first class. A class with digits is likely to be one of a kind. */
function selectorOf(name: string): string {
  const [, tag = name] = /<([^\s>]+)/.exec(name) ?? [];
  const [, firstClass] = / class="([a-z_-]+)[ "]/i.exec(name) ?? [];
  return name.includes('<') ? `<${tag}${firstClass ? `.${firstClass}` : ''}>` : tag.replace(DETACHED_PREFIX, '');
}

export function pageObjects(graph: HeapGraph) {
  const { names, classOf } = classify(graph);
  const places = new CodePlaces(graph);
  const sorts = new Map<number, Sort>();
  const classNameOf = (node: number) => names[classOf[node] as number] as string;

  function sort(node: number): Sort {
    const key = (classOf[node] as number) * graph.nodeTypes.length + (graph.nodes.type[node] as number);
    if (!sorts.has(key)) sorts.set(key, sortOf(typeOf(graph, node), classNameOf(node)));
    return sorts.get(key) as Sort;
  }

  function describe(node: number, role: Role, label: string): { identity: string; step: RouteStep } {
    const isNode = role === 'attached' || role === 'detached';
    const place = isNode
      ? undefined
      : role === 'script' || role === 'browser'
        ? places.of(node)
        : places.ofCallback(node);
    const className = isNode
      ? selectorOf(nameOf(graph, node))
      : classNameOf(node)
          .replace(/^\(\w+ string\)$/, '(string)')
          .replace(/^((?:Detached )?Window)\b.*/, '$1');
    return {
      identity: `${role} ${className} ${place ? positionOf(place) : ''}`,
      step: { label, className, role, place },
    };
  }
  const isPlain = (node: number) => typeOf(graph, node) === 'object' && sort(node) === 'script';
  return {
    sort,
    describe,
    /** An object of a script's, which is no function and no string. */
    isPlain,
    areAlike: (a: number, b: number) => classOf[a] === classOf[b] && isPlain(a) && isPlain(b),
    isString: (node: number) => typeOf(graph, node).endsWith('string'),
  };
}
