import type { MeterReading } from '../protocol';
import { onFirstUse, prototypeOf, watched, wrap, wrapAsync } from './wrap';

// Taken now, because the page may replace any of them later.
const { Int32Array: Words, WeakMap: Names, PerformanceObserver: Observer, WebAssembly: wasm } = globalThis;
const { values } = Object;
const { floor } = Math;

const SAMPLED_PAGES = 256;

/** Memory costs nothing until it is written to, so look at a spread of its pages. */
function writtenBytes({ buffer }: WebAssembly.Memory): number {
  const pages = buffer.byteLength / 4096;
  let written = 0;
  for (let i = 0; pages > 0 && i < SAMPLED_PAGES; i++) {
    if (new Words(buffer, floor(((i + 0.5) * pages) / SAMPLED_PAGES) * 4096, 1024).some((word) => word)) written++;
  }
  return (buffer.byteLength * written) / SAMPLED_PAGES;
}

/** Turning the page's own object into a string would run the page's code a second time. */
function addressOf(url: unknown): string {
  try {
    return typeof url === 'string' ? url : Reflect.apply(URL.prototype.toString, url, []);
  } catch {
    return '';
  }
}

/** Counts the memory and work that the DOM does not show. A page that has started keeps its own constructors. */
export function watchMeters(late: boolean): () => MeterReading {
  const memories = watched<WebAssembly.Memory>();
  const Memory = wasm?.Memory;
  const addExports = (_: unknown, result: { instance?: WebAssembly.Instance } & Partial<WebAssembly.Instance>) => {
    for (const value of values((result.instance ?? result).exports ?? {}))
      if (value instanceof Memory) memories.add(value);
  };
  for (const name of ['instantiate', 'instantiateStreaming']) wrapAsync(wasm, name, addExports);

  const workers = watched<object>();
  const names = new Names<object, MeterReading['workers'][number]>();
  let workerCount = 0;
  if (!late) {
    wrap<unknown, WebAssembly.Memory>(wasm, 'Memory', (_, memory) => memories.add(memory));
    wrap(wasm, 'Instance', addExports);
    for (const kind of ['dedicated', 'shared'] as const) {
      wrap<unknown, object>(window, kind === 'shared' ? 'SharedWorker' : 'Worker', (_, worker, [url]) => {
        workers.add(worker);
        names.set(worker, { kind, key: ++workerCount, url: addressOf(url).slice(0, 300) });
      });
    }
    wrap<object>(prototypeOf('Worker'), 'terminate', (worker) => names.delete(worker));
  }

  // Merely reading `navigator.serviceWorker` costs memory, so wait for the page to do it.
  let serviceWorkers: ServiceWorkerContainer | undefined;
  onFirstUse('serviceWorker', (container) => {
    serviceWorkers = container as ServiceWorkerContainer;
  });

  let longTasks: PerformanceObserver | undefined;
  let busyMs = 0;
  function addLongTasks(entries: PerformanceEntryList): void {
    // Frames of one process all see each other's tasks, so each counts only its own.
    for (const { name, duration } of entries)
      if (name === 'self' || (window === top && !name.includes('origin'))) busyMs += duration;
  }

  return () => {
    if (!longTasks) {
      longTasks = new Observer((list) => addLongTasks(list.getEntries()));
      longTasks.observe({ type: 'longtask', buffered: true });
    }
    addLongTasks(longTasks.takeRecords());
    const url = serviceWorkers?.controller?.scriptURL;
    return {
      wasmBytes: memories.all().reduce((sum, memory) => sum + writtenBytes(memory), 0),
      workers: [
        ...(url ? [{ kind: 'service' as const, key: 0, url }] : []),
        ...workers.all().flatMap((worker) => names.get(worker) ?? []),
      ],
      busyMs,
    };
  };
}
