import { fieldOf, type HeapGraph, nameOf, typeOf, walk } from './heap-graph';

/** A function, or a class's constructor, as the browser ran it. Lines and columns count from 0. */
export interface CodePlace {
  name: string;
  scriptId: number;
  url: string;
  line: number;
  column: number;
}

export const positionOf = ({ scriptId, line, column }: Omit<CodePlace, 'name' | 'url'>) =>
  `${scriptId}:${line}:${column}`;

/** The browser's objects that call the page back. */
const CALLERS = {
  listener: /^(JS)?EventListener$/,
  timer: /^(blink::)?(DOMTimer|V8FrameCallback|V8IdleTask)$/,
  observer: /^(Mutation|Resize|Intersection|Performance|Reporting)Observer$/,
};
export type CallerKind = keyof typeof CALLERS;

export const callerKindOf = (className: string) =>
  (Object.keys(CALLERS) as CallerKind[]).find((kind) => CALLERS[kind].test(className.replace(/^Detached /, '')));

const MOST_BINDINGS = 20;
const MOST_STEPS_TO_CALLBACK = 100;

/** Says where the objects of a snapshot are in its scripts. */
export class CodePlaces {
  readonly #graph: HeapGraph;
  readonly #rowOf = new Map<number, number>();
  readonly #urls = new Map<number, string>();

  constructor(graph: HeapGraph) {
    this.#graph = graph;
    const { fields, numbers } = graph.locations;
    if (!['object_index', 'script_id', 'line', 'column'].every((field) => fields.includes(field))) return;
    for (let row = 0; row + fields.length <= numbers.length; row += fields.length) {
      const [node, scriptId] = [this.#cell(row, 'object_index'), this.#cell(row, 'script_id')];
      if (graph.nodes.id[node] === undefined) continue;
      this.#rowOf.set(node, row);
      const script = this.#urls.has(scriptId) ? undefined : this.#scriptOf(node, row);
      if (script !== undefined) this.#urls.set(scriptId, nameOf(graph, script).replace(/^system \/ Script( \/ )?/, ''));
    }
  }

  get scripts(): string[] {
    return [...new Set(this.#urls.values())].filter(Boolean);
  }

  /** A function's own place, that of the function which it binds, or that of an object's constructor. */
  of(node: number): CodePlace | undefined {
    const target = this.#unbound(node);
    const row = this.#rowOf.get(target);
    if (row === undefined) return undefined;
    const scriptId = this.#cell(row, 'script_id');
    return {
      name: nameOf(this.#graph, target),
      scriptId,
      url: this.#urls.get(scriptId) ?? '',
      line: this.#cell(row, 'line'),
      column: this.#cell(row, 'column'),
    };
  }

  /** The page's function that a listener, a timer or an observer will call. */
  ofCallback(caller: number): CodePlace | undefined {
    const graph = this.#graph;
    const seen = new Set([caller]);
    let found: CodePlace | undefined;
    walk(graph, [caller], (target, edge, source) => {
      if (found || seen.has(target) || seen.size > MOST_STEPS_TO_CALLBACK) return false;
      if (graph.edgeTypes[graph.edges.type[edge] as number] !== 'element') return false;
      seen.add(target);
      if (typeOf(graph, target) === 'native')
        return /^(Detached )?V8|(Delegate|Action)(Impl)?$/.test(nameOf(graph, target));
      if (source !== caller) found = this.of(target);
      return false;
    });
    return found;
  }

  #cell(row: number, field: string): number {
    const { fields, numbers } = this.#graph.locations;
    return fields.includes(field) ? (numbers[row + fields.indexOf(field)] as number) : -1;
  }

  /** Older browsers do not list the script, but a function leads to it. */
  #scriptOf(node: number, row: number): number | undefined {
    const graph = this.#graph;
    const listed = this.#cell(row, 'script_object_index');
    if (listed > 0 && graph.nodes.id[listed] !== undefined) return listed;
    const shared = typeOf(graph, node) === 'closure' ? fieldOf(graph, node, 'shared') : undefined;
    return shared && (fieldOf(graph, shared, 'script') ?? fieldOf(graph, shared, 'script_or_debug_info'));
  }

  #unbound(node: number): number {
    let target = node;
    for (let depth = 0; depth < MOST_BINDINGS && !this.#rowOf.has(target); depth++) {
      const bound = typeOf(this.#graph, target) === 'closure' && fieldOf(this.#graph, target, 'bound_function');
      if (!bound) break;
      target = bound;
    }
    return target;
  }
}
