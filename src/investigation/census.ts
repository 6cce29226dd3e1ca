// One count of all that a tab holds, taken just after its garbage has been collected.
import * as v from 'valibot';
import { countObjects, findEventTargets, findFunction } from './count-objects';
import { type DebuggerLink, NoAnswer, type Target } from './debugger-link';
import { type ScriptPosition, SourceLocator } from './sources';

export interface Counted {
  kind: 'object' | 'detached' | 'listener' | 'worker';
  /** The class or shape, the element, the event type, or the worker's script. */
  name: string;
  /** The worker that holds an object, or the place of a listener's handler, a class or a function. May be empty. */
  where: string;
  unit: 'things' | 'bytes';
}

export interface Census {
  /** By the JSON of a `Counted`. */
  counts: Map<string, number>;
  heapBytes: number;
  nodes: number;
  listeners: number;
  /** The entries of all arrays, maps and sets. */
  entries: number;
  /** Differs for each document that the tab shows. */
  timeOrigin: number;
}

interface Remote {
  objectId: string;
  value?: unknown;
}

type Listener = ScriptPosition & { type: string };

const GROUP = 'headroom';
const MOST_CONTEXTS = 10;
const MOST_SOUGHT = 20;
const LONGEST_URL = 200;

const pairs = v.array(v.tuple([v.string(), v.number()]));
const countsSchema = v.object({ objects: pairs, detached: pairs, entries: v.number(), timeOrigin: v.number() });

/** Takes the censuses of one tab. */
export class CensusTaker {
  readonly #sources: SourceLocator;
  /** Where the code of each thing that has been counted is, if it is known. By its key in `counts`. */
  readonly #code = new Map<string, { target: Target; position: ScriptPosition } | undefined>();
  /** The classes and functions whose code the next census looks for. */
  readonly #sought = new Map<string, Counted>();
  #timeOrigin = 0;

  constructor(private readonly link: DebuggerLink) {
    this.#sources = new SourceLocator(link);
  }

  /** With its name and place from the sources. Maps are fetched only for what grows. */
  async named<Item extends Counted>(item: Item): Promise<Item> {
    const key = keyOf(item);
    if (!this.#code.has(key) && item.kind === 'object' && item.unit === 'things') this.#sought.set(key, item);
    const code = this.#code.get(key);
    if (!code) return item;
    const functionName = /^function (.*)\(\)$/s.exec(item.name)?.[1];
    const minified = item.kind === 'listener' ? '' : (functionName ?? item.name);
    const original = await this.#sources.original(code.target, code.position, minified).catch(() => undefined);
    if (!original) return item;
    const name =
      item.kind === 'listener' ? item.name : functionName === undefined ? original.name : `function ${original.name}()`;
    return { ...item, name, where: original.where };
  }

  async take(): Promise<Census> {
    const census: Census = { counts: new Map(), heapBytes: 0, nodes: 0, listeners: 0, entries: 0, timeOrigin: 0 };
    const heaps = new Set<string>();
    for (const target of [...this.link.targets.values()]) {
      await this.#countTarget(target, census, heaps).catch((error) => {
        // A frame or a worker may go at any time, and a worker in a long job cannot answer.
        if (target.sessionId === undefined) throw error;
        if (error instanceof NoAnswer) this.link.targets.delete(target.sessionId);
      });
    }
    for (const key of this.#sought.keys()) this.#code.set(key, this.#code.get(key));
    this.#sought.clear();
    return census;
  }

  async #countTarget(target: Target, census: Census, heaps: Set<string>): Promise<void> {
    const { link } = this;
    // The frames of one process share its heap, and its counts of nodes and listeners.
    const { id: heap } = await link.send<{ id: string }>(target, 'Runtime.getIsolateId');
    const isNewHeap = !heaps.has(heap);
    heaps.add(heap);
    type Created = { context: { id: number; auxData?: { isDefault?: boolean } } };
    const created = await link.list<Created>(target, 'Runtime', 'executionContextCreated');
    const ids = created.flatMap(({ context }) => (context.auxData?.isDefault === false ? [] : context.id));
    // The oldest context is the page's own. Any other may be destroyed before it is counted.
    for (const [index, id] of ids
      .sort((a, b) => a - b)
      .slice(0, MOST_CONTEXTS)
      .entries()) {
      try {
        await this.#countContext(target, id, census, isNewHeap && index === 0);
      } catch (error) {
        if (index === 0 || error instanceof NoAnswer) throw error;
      } finally {
        await link.send(target, 'Runtime.releaseObjectGroup', { objectGroup: GROUP });
      }
    }
    if (isNewHeap && !target.isWorker) await this.#countNodes(target, census);
  }

  /** Call just after a collection. */
  async #weighHeap(target: Target, census: Census): Promise<void> {
    type Usage = { usedSize: number; backingStorageSize?: number };
    const { usedSize, backingStorageSize = 0 } = await this.link.send<Usage>(target, 'Runtime.getHeapUsage');
    census.heapBytes += usedSize + backingStorageSize;
    // The browser leaves buffers and typed arrays out of its list of objects.
    const counted = target.isWorker
      ? { kind: 'worker' as const, name: target.url.slice(0, LONGEST_URL) }
      : { kind: 'object' as const, name: 'ArrayBuffer' };
    add(census, { ...counted, where: '', unit: 'bytes' }, backingStorageSize + (target.isWorker ? usedSize : 0));
  }

  async #countNodes(target: Target, census: Census): Promise<void> {
    const { link } = this;
    await link.send(target, 'Performance.enable');
    const { metrics } = await link.send<{ metrics: { name: string; value: number }[] }>(
      target,
      'Performance.getMetrics',
    );
    const metric = (wanted: string) => metrics.find(({ name }) => name === wanted)?.value ?? 0;
    census.nodes += metric('Nodes');
    census.listeners += metric('JSEventListeners');
  }

  async #countContext(target: Target, contextId: number, census: Census, isFirst: boolean): Promise<void> {
    const send = <Result>(method: string, params?: object) =>
      this.link.send<Result>(target, `Runtime.${method}`, params);
    const prototype = await send<{ result: Remote }>('evaluate', {
      contextId,
      expression: '({}).__proto__',
      objectGroup: GROUP,
    });
    // This collects the garbage first.
    const { objects } = await send<{ objects: Remote }>('queryObjects', {
      prototypeObjectId: prototype.result.objectId,
      objectGroup: GROUP,
    });
    if (isFirst) await this.#weighHeap(target, census);
    const runOnAll = async (script: (this: object[], name: string) => unknown, returnByValue: boolean, name = '') =>
      (
        await send<{ result: Remote }>('callFunctionOn', {
          objectId: objects.objectId,
          functionDeclaration: `${script}`,
          arguments: [{ value: name }],
          objectGroup: GROUP,
          returnByValue,
        })
      ).result;

    const counted = v.parse(countsSchema, (await runOnAll(countObjects, true)).value);
    const where = target.isWorker ? target.url.slice(0, LONGEST_URL) : '';
    for (const [name, count] of counted.objects) add(census, { kind: 'object', name, where, unit: 'things' }, count);
    for (const [name, count] of counted.detached) add(census, { kind: 'detached', name, where, unit: 'things' }, count);
    census.entries += counted.entries;
    census.timeOrigin ||= counted.timeOrigin;
    if (census.timeOrigin !== this.#timeOrigin) this.#startDocument(census.timeOrigin);
    const here = [...this.#sought].filter(
      ([, sought]) => sought.where === where && counted.objects.some(([name]) => name === sought.name),
    );
    for (const [key, { name }] of here.slice(0, MOST_SOUGHT))
      if (!this.#code.has(key)) await this.#locate(target, key, await runOnAll(findFunction, false, name));
    if (target.isWorker) return;

    const { objectId } = await runOnAll(findEventTargets, false);
    const listed = await send<{ result: { name: string; value?: Remote }[] }>('getProperties', {
      objectId,
      ownProperties: true,
    });
    for (const { name, value } of listed.result)
      if (/^\d+$/.test(name) && value) await this.#countListeners(target, value, census);
  }

  #startDocument(timeOrigin: number): void {
    this.#timeOrigin = timeOrigin;
    this.#code.clear();
    this.#sources.forgetScripts();
  }

  async #locate(target: Target, key: string, { objectId }: Partial<Remote>): Promise<void> {
    if (!objectId) return;
    type Listed = { internalProperties?: { name: string; value?: { value?: ScriptPosition } }[] };
    const listed = await this.link.send<Listed>(target, 'Runtime.getProperties', { objectId, ownProperties: true });
    const position = listed.internalProperties?.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value;
    if (position) this.#code.set(key, { target, position });
  }

  async #countListeners(target: Target, { objectId }: Remote, census: Census): Promise<void> {
    const { listeners } = await this.link.send<{ listeners: Listener[] }>(target, 'DOMDebugger.getEventListeners', {
      objectId,
      depth: -1,
    });
    for (const { type, scriptId, lineNumber, columnNumber } of listeners) {
      const position = { scriptId, lineNumber, columnNumber };
      const where = await this.#sources.placeOf(target, position);
      if (where.startsWith('chrome-extension:')) continue;
      const counted: Counted = { kind: 'listener', name: type, where, unit: 'things' };
      add(census, counted, 1);
      this.#code.set(keyOf(counted), { target, position });
    }
  }
}

const keyOf = ({ kind, name, where, unit }: Counted) => JSON.stringify({ kind, name, where, unit });

function add({ counts }: Census, counted: Counted, count: number): void {
  counts.set(keyOf(counted), (counts.get(keyOf(counted)) ?? 0) + count);
}
