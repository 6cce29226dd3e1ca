// One count of all that a tab holds, taken just after its garbage has been collected.
import * as v from 'valibot';
import { countObjects, findEventTargets } from './count-objects';
import { type DebuggerLink, NoAnswer, type Target } from './debugger-link';

export interface Counted {
  kind: 'object' | 'detached' | 'listener' | 'worker';
  /** The class or shape, the element, the event type, or the worker's script. */
  name: string;
  /** The worker that holds an object, or the place of a listener's handler. Empty otherwise. */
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

interface Listener {
  type: string;
  scriptId: string;
  lineNumber: number;
  columnNumber: number;
}

const GROUP = 'headroom';
const MOST_CONTEXTS = 10;
const LONGEST_URL = 200;

const pairs = v.array(v.tuple([v.string(), v.number()]));
const countsSchema = v.object({ objects: pairs, detached: pairs, entries: v.number(), timeOrigin: v.number() });

/** Takes the censuses of one tab. */
export class CensusTaker {
  /** By session and script id. */
  readonly #scriptUrls = new Map<string, string>();

  constructor(private readonly link: DebuggerLink) {}

  async take(): Promise<Census> {
    const census: Census = { counts: new Map(), heapBytes: 0, nodes: 0, listeners: 0, entries: 0, timeOrigin: 0 };
    for (const target of [...this.link.targets.values()]) {
      await this.#countTarget(target, census).catch((error) => {
        // A frame or a worker may go at any time, and a worker in a long job cannot answer.
        if (target.sessionId === undefined) throw error;
        if (error instanceof NoAnswer) this.link.targets.delete(target.sessionId);
      });
    }
    return census;
  }

  async #countTarget(target: Target, census: Census): Promise<void> {
    const { link } = this;
    type Created = { context: { id: number; auxData?: { isDefault?: boolean } } };
    const created = await link.list<Created>(target, 'Runtime', 'executionContextCreated');
    const ids = created.flatMap(({ context }) => (context.auxData?.isDefault === false ? [] : context.id));
    // The oldest context is the page's own. Any other may be destroyed before it is counted.
    for (const [index, id] of ids
      .sort((a, b) => a - b)
      .slice(0, MOST_CONTEXTS)
      .entries()) {
      try {
        await this.#countContext(target, id, census, index === 0);
      } catch (error) {
        if (index === 0 || error instanceof NoAnswer) throw error;
      } finally {
        await link.send(target, 'Runtime.releaseObjectGroup', { objectGroup: GROUP });
      }
    }
    if (!target.isWorker) await this.#countNodes(target, census);
  }

  /** Call just after a collection. The frames of one process share a heap. */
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
    const runOnAll = async (script: (this: object[]) => unknown, returnByValue: boolean) =>
      (
        await send<{ result: Remote }>('callFunctionOn', {
          objectId: objects.objectId,
          functionDeclaration: `${script}`,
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
    if (target.isWorker) return;

    const { objectId } = await runOnAll(findEventTargets, false);
    const listed = await send<{ result: { name: string; value?: Remote }[] }>('getProperties', {
      objectId,
      ownProperties: true,
    });
    for (const { name, value } of listed.result)
      if (/^\d+$/.test(name) && value) await this.#countListeners(target, value, census);
  }

  async #countListeners(target: Target, { objectId }: Remote, census: Census): Promise<void> {
    const { listeners } = await this.link.send<{ listeners: Listener[] }>(target, 'DOMDebugger.getEventListeners', {
      objectId,
      depth: -1,
    });
    const keyOf = (scriptId: string) => `${target.sessionId} ${scriptId}`;
    if (listeners.some(({ scriptId }) => !this.#scriptUrls.has(keyOf(scriptId)))) {
      const scripts = await this.link.list<{ scriptId: string; url: string }>(target, 'Debugger', 'scriptParsed');
      for (const { scriptId } of listeners) this.#scriptUrls.set(keyOf(scriptId), '');
      for (const { scriptId, url } of scripts) this.#scriptUrls.set(keyOf(scriptId), url.slice(0, LONGEST_URL));
    }
    for (const { type, scriptId, lineNumber, columnNumber } of listeners) {
      const url = this.#scriptUrls.get(keyOf(scriptId)) ?? '';
      const where = `${url}:${lineNumber + 1}:${columnNumber + 1}`;
      if (!url.startsWith('chrome-extension:')) add(census, { kind: 'listener', name: type, where, unit: 'things' }, 1);
    }
  }
}

function add({ counts }: Census, { kind, name, where, unit }: Counted, count: number): void {
  const key = JSON.stringify({ kind, name, where, unit });
  counts.set(key, (counts.get(key) ?? 0) + count);
}
