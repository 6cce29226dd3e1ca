// What the estimate of a frame's memory is made from.
import { countContent } from './count-content';
import { ask } from './questions';

/**
 * Chrome keeps the memory that it worked in while loading until V8 first shrinks its heaps: just after 30 s,
 * or a little later if the page is busy. An object that nothing holds shows whether that is still to come.
 */
function awaitsCleanup(isOwnWorld: boolean): boolean {
  const world = globalThis as { headroomMarker?: WeakRef<object> };
  const age = performance.now();
  if (age > 31_000) return age < 60_000 && isOwnWorld && world.headroomMarker?.deref() !== undefined;
  if (isOwnWorld) world.headroomMarker = new WeakRef({});
  return true;
}

export function takeSample(isOwnWorld: boolean) {
  const meters = ask('meters');
  const content = countContent();
  const resources = [
    ...performance.getEntriesByType('navigation'),
    ...performance.getEntriesByType('resource'),
  ] as PerformanceResourceTiming[];
  const code = resources.filter(({ initiatorType }) => /^(script|link|navigation|other)$/.test(initiatorType));
  const workers = meters?.workers.slice(0, 32) ?? [];
  const serviceUrl = resources[0]?.workerStart && navigator.serviceWorker.controller?.scriptURL;
  if (serviceUrl && workers[0]?.kind !== 'service') workers.push({ kind: 'service', key: 0, url: serviceUrl });
  // V8 goes on counting buffers that it has freed until the next one is allocated.
  new Uint8Array(128).fill(0);
  const { memory } = performance as { memory?: { totalJSHeapSize: number } };
  return {
    heapBytes: memory?.totalJSHeapSize ?? 0,
    ...content,
    awaitsCleanup: Number(awaitsCleanup(isOwnWorld)),
    codeBytes: code.reduce((sum, { decodedBodySize }) => sum + decodedBodySize, 0),
    resources: resources.length,
    earlierDocuments:
      window === top && history.length > 1 ? navigation.entries().filter((entry) => !entry.sameDocument).length : 0,
    wasmBytes: meters?.wasmBytes ?? 0,
    painted: performance.getEntriesByType('paint').length > 0 ? 1 : 0,
    busyMs: meters?.busyMs ?? 0,
    ageMs: performance.now(),
    workers,
  };
}
