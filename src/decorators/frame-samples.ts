import type { FrameNode, WorkerKind } from '../graph/nodes';
import type { WritableGraph } from '../graph/private/writable-graph';
import type { FrameSample } from '../memory/frame-sample';
import { fingerprint } from '../storage/fingerprint';

/** Over less time than this, a single task would look like a steady load. */
const SHORTEST_CPU_WINDOW_MS = 2000;

/** Puts a probe's counts on its frame, with the share of a core that its long tasks took since the last reading. */
export function recordSample(graph: WritableGraph, frame: FrameNode, sample: FrameSample, sampledAt: number): void {
  const last = frame.sample ?? { ageMs: 0, busyMs: 0 };
  const elapsed = sample.ageMs - last.ageMs;
  if (elapsed < SHORTEST_CPU_WINDOW_MS) {
    graph.set(frame, { sampledAt, sample: { ...sample, ageMs: last.ageMs, busyMs: last.busyMs } });
    return;
  }
  const load = Math.min(Math.max(sample.busyMs - last.busyMs, 0) / elapsed, 1);
  // Chrome may not report a hidden page's long tasks, so finding none there does not show that the page is idle.
  graph.set(frame, { sampledAt, sample, longTaskLoad: load > 0 || frame.page.visible ? load : null });
}

/**
 * What the frames that use one worker have in common. A page can only name workers of its own origin, so it cannot
 * claim another's. An id goes into dumps, so it holds no address.
 */
function scopeOf({ documentId, url, page, process }: FrameNode, kind: WorkerKind, key: number, script: string): string {
  if (kind === 'dedicated') return `${documentId}:${key}`;
  const name = `${URL.parse(url)?.origin} ${script}`;
  // A service worker soon stops, and starts again in any of its site's processes, so it ties none to another.
  if (kind === 'service') return `${process?.processId}:${fingerprint(name)}`;
  // A shared worker serves every process. A frame gets one of its own under each site that embeds it.
  return String(fingerprint(`${name} ${URL.parse(page.url)?.origin} ${page.incognito}`));
}

/** Keeps a worker node for each worker that a frame's sample names. */
export function decorateWorkers(graph: WritableGraph): void {
  function sync(frame: FrameNode): void {
    const wanted = (frame.sample?.workers ?? []).map(({ kind, key, url: given }) => {
      const url = URL.parse(given, frame.url)?.href ?? given;
      return graph.addWorkerClient({ id: `worker:${kind}:${scopeOf(frame, kind, key, url)}`, kind, url }, frame);
    });
    for (const worker of frame.workers) if (!wanted.includes(worker)) graph.removeWorkerClient(worker, frame);
  }
  graph.observe('frame', { changed: (frame, previous) => 'sample' in previous && sync(frame) });
}
