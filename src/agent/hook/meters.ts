import type { MeterReading } from '../messages';
import { onFirstUse, prototypeOf, watched, wrap, wrapAsync } from '../wrap';

const SAMPLED_PAGES = 256;

type Surface = { width: number; height: number };

/** Memory costs nothing until it is written to, so look at a spread of its pages. */
function writtenBytes({ buffer }: WebAssembly.Memory): number {
  const pages = buffer.byteLength / 4096;
  let written = 0;
  for (let i = 0; pages > 0 && i < SAMPLED_PAGES; i++) {
    if (new Int32Array(buffer, Math.floor(((i + 0.5) * pages) / SAMPLED_PAGES) * 4096, 1024).some(Boolean)) written++;
  }
  return (buffer.byteLength * written) / SAMPLED_PAGES;
}

/** Counts the memory and work that the DOM does not show. */
export function watchMeters(): () => MeterReading {
  const memories = watched<WebAssembly.Memory>(false);
  const surfaces = watched<Surface>(false);
  const glSurfaces = new WeakSet<Surface>();
  const names = new WeakMap<object, MeterReading['workers'][number]>();
  let workerCount = 0;
  let longTasks: PerformanceObserver | undefined;
  let busyMs = 0;

  const addExports = (result?: { instance?: WebAssembly.Instance } & Partial<WebAssembly.Instance>) => {
    for (const value of Object.values((result?.instance ?? result)?.exports ?? {})) {
      if (value instanceof WebAssembly.Memory) memories.add(value);
    }
  };
  wrap(window.WebAssembly, 'Memory', (memory: WebAssembly.Memory) => memories.add(memory));
  wrap(window.WebAssembly, 'Instance', addExports);
  for (const name of ['instantiate', 'instantiateStreaming']) wrapAsync(window.WebAssembly, name, () => addExports);

  // Hooking canvases builds every element class, which a page's own small subframes would otherwise never need.
  const seesCanvases = location.ancestorOrigins[0] !== origin;
  for (const type of seesCanvases ? ['HTMLCanvasElement', 'OffscreenCanvas'] : []) {
    wrap<Surface>(prototypeOf(type), 'getContext', (canvas, context, [kind]) => {
      if (context) surfaces.add(canvas);
      if (context && kind !== '2d') glSurfaces.add(canvas);
    });
  }
  wrapAsync<unknown, Surface>(window, 'createImageBitmap', () => (bitmap) => bitmap && surfaces.add(bitmap));

  const started = watched<object>(false);
  for (const kind of ['dedicated', 'shared'] as const) {
    wrap<object>(window, kind === 'shared' ? 'SharedWorker' : 'Worker', (worker, _, [url]) => {
      started.add(worker);
      names.set(worker, { kind, key: ++workerCount, url: new URL(`${url}`, document.baseURI).href.slice(0, 300) });
    });
  }
  wrap<object>(prototypeOf('Worker'), 'terminate', (worker) => names.delete(worker));

  // Merely reading `navigator.serviceWorker` costs memory, so wait for a sign that the page has one.
  let usesServiceWorker = false;
  onFirstUse('serviceWorker', () => {
    usesServiceWorker = true;
  });
  function serviceWorker(): MeterReading['workers'] {
    const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    const url = (usesServiceWorker || navigation?.workerStart) && navigator.serviceWorker.controller?.scriptURL;
    return url ? [{ kind: 'service', key: 0, url }] : [];
  }

  function addLongTasks(entries: PerformanceEntryList): void {
    // Frames of one process all see each other's tasks, so each counts only its own.
    for (const { name, duration } of entries)
      if (name === 'self' || (window === top && !name.includes('origin'))) busyMs += duration;
  }

  return () => {
    if (!longTasks) {
      longTasks = new PerformanceObserver((list) => addLongTasks(list.getEntries()));
      longTasks.observe({ type: 'longtask', buffered: true });
    }
    addLongTasks(longTasks.takeRecords());
    const pixels = (isGl: boolean) =>
      surfaces
        .all()
        .reduce((sum, surface) => sum + (glSurfaces.has(surface) === isGl ? surface.width * surface.height : 0), 0);
    return {
      wasmBytes: memories.all().reduce((sum, memory) => sum + writtenBytes(memory), 0),
      seesCanvases,
      canvasPixels: pixels(false),
      glPixels: pixels(true),
      workers: [...serviceWorker(), ...started.all().flatMap((worker) => names.get(worker) ?? [])],
      busyMs,
    };
  };
}
