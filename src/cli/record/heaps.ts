import type { Protocol } from 'puppeteer-core';
import { TooLate, within } from '../deadline';
import { note } from '../terminal';
import { sumOfMemories } from './in-page/counts';
import type { Target, Targets } from './targets';

/** One V8 heap. Pages and frames in one process share it, and it must count once. */
export interface LiveHeap {
  id: string;
  targets: [Target, ...Target[]];
}

/** Bytes in use. Only `script` is sampled with stacks. */
export interface HeapSize {
  script: number;
  buffers: number;
  dom: number;
}

export interface SampledHeap extends LiveHeap {
  head: Protocol.HeapProfiler.SamplingHeapProfileNode;
  size: HeapSize;
  wasmBytes: number;
}

const ANSWER_SECONDS = { page: 60, other: 10 };
const ATTEMPTS = 5;

export const totalOf = ({ script, buffers, dom }: HeapSize) => script + buffers + dom;

export const sumOf = (sizes: HeapSize[]): HeapSize =>
  sizes.reduce((a, b) => ({ script: a.script + b.script, buffers: a.buffers + b.buffers, dom: a.dom + b.dom }), {
    script: 0,
    buffers: 0,
    dom: 0,
  });

async function sizeOf({ session }: Target): Promise<HeapSize> {
  const { usedSize, backingStorageSize = 0, embedderHeapUsedSize = 0 } = await session.send('Runtime.getHeapUsage');
  return { script: usedSize, buffers: backingStorageSize, dom: embedderHeapUsedSize };
}

/** The memories of WebAssembly modules, which the engine leaves out of its own figures. */
async function wasmBytesIn({ session }: Target): Promise<number> {
  const objectGroup = 'headroom-wasm';
  const { result } = await session.send('Runtime.evaluate', {
    expression: 'WebAssembly.Memory.prototype',
    objectGroup,
  });
  if (!result.objectId || result.subtype === 'error') return 0;
  const { objects } = await session.send('Runtime.queryObjects', { prototypeObjectId: result.objectId, objectGroup });
  const sum = await session.send('Runtime.callFunctionOn', {
    objectId: objects.objectId,
    functionDeclaration: `${sumOfMemories}`,
  });
  await session.send('Runtime.releaseObjectGroup', { objectGroup });
  return Number(sum.result.value) || 0;
}

/** Reads all the heaps of the page, its frames and its workers. */
export class Heaps {
  readonly #targets: Targets;
  /** Those that did not answer, and would hold up every reading. */
  readonly #stuck = new WeakSet<Target>();
  readonly #releaseHandles: () => Promise<void>;

  constructor(targets: Targets, releaseHandles: () => Promise<void>) {
    this.#targets = targets;
    this.#releaseHandles = releaseHandles;
  }

  get page(): Target | undefined {
    return this.#targets.all.find(({ type }) => type === 'page');
  }

  async collectGarbage({ targets }: LiveHeap): Promise<void> {
    await this.#releaseHandles();
    // The console holds on to what was logged, but only for a debugger's sake.
    await Promise.all(targets.map(({ session }) => session.send('Runtime.discardConsoleEntries')));
    await targets[0].session.send('HeapProfiler.collectGarbage');
  }

  /** Cheap, and includes garbage. */
  async usedBytes(): Promise<number> {
    return totalOf(sumOf(await this.#read(({ targets }) => sizeOf(targets[0]))));
  }

  async liveBytes(): Promise<number> {
    return totalOf(sumOf(await this.#read((heap) => this.collectGarbage(heap).then(() => sizeOf(heap.targets[0])))));
  }

  /** The bytes in use in each heap. */
  sizes(): Promise<{ heap: LiveHeap; bytes: number }[]> {
    return this.#read(async (heap) => ({ heap, bytes: totalOf(await sizeOf(heap.targets[0])) }));
  }

  sample(): Promise<SampledHeap[]> {
    return this.#read(async (heap) => {
      const [target] = heap.targets;
      await this.collectGarbage(heap);
      const wasmBytes = await wasmBytesIn(target);
      // The profile collects garbage once more. Asking for both at once leaves the page no time to make any.
      const [{ profile }, size] = await Promise.all([
        target.session.send('HeapProfiler.getSamplingProfile'),
        sizeOf(target),
      ]);
      return { ...heap, head: profile.head, size, wasmBytes };
    });
  }

  /** A navigation or an ending worker can spoil a reading, which is then taken again. */
  async #read<T>(read: (heap: LiveHeap) => Promise<T>): Promise<T[]> {
    for (let attempt = 1; ; attempt++) {
      try {
        const readings = await Promise.all((await this.list()).map((heap) => this.#ask(heap.targets[0], read(heap))));
        return readings.flat();
      } catch (error) {
        if (error instanceof TooLate || attempt === ATTEMPTS) throw error;
      }
    }
  }

  async list(): Promise<LiveHeap[]> {
    const heaps = new Map<string, LiveHeap>();
    const targets = this.#targets.all.filter((target) => !this.#stuck.has(target));
    const answers = await Promise.all(
      targets.map((target) => this.#ask(target, target.session.send('Runtime.getIsolateId'))),
    );
    targets.forEach((target, index) => {
      for (const { id } of answers[index] ?? [])
        heaps.set(id, { id, targets: [...(heaps.get(id)?.targets ?? []), target] as LiveHeap['targets'] });
    });
    return [...heaps.values()];
  }

  /** The answer, or none from a target that has ended or is stuck. Only a page must answer. */
  async #ask<T>(target: Target, answer: Promise<T>): Promise<T[]> {
    const isPage = target.type === 'page';
    try {
      return [
        await within(ANSWER_SECONDS[isPage ? 'page' : 'other'], `Reading the heap of the ${target.type}`, answer),
      ];
    } catch (error) {
      if (target.session.detached) return [];
      if (isPage || !(error instanceof TooLate)) throw error;
      note(`${error.message} It is left out until it answers.`);
      this.#stuck.add(target);
      const release = () => this.#stuck.delete(target);
      answer.then(release, release);
      return [];
    }
  }
}
