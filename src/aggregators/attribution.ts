import type { Describer } from '../graph/describers';
import { changedAny } from '../graph/graph';
import type { Cost, FrameNode, PageNode, ProcessNode, WorkerNode } from '../graph/nodes';
import type { WritableGraph } from '../graph/private/writable-graph';
import { pagesIn } from '../graph/traversal';
import { resolveDump } from '../memory/dump-graph';
import type { DumpManager } from '../memory/dump-manager';
import type { DumpNode } from '../memory/dump-node';
import { dumpNameOf } from '../memory/dump-providers';

/** Such a worker shows its whole size. The dump has already given its bytes to its clients' frames. */
const isShared = (node: FrameNode | WorkerNode) => node.type === 'worker' && node.kind !== 'dedicated';

/** An estimate cannot see a worker's heap. A service worker's is not missed, since it soon stops by itself. */
const hidesHeap = ({ kind, process }: WorkerNode) => kind !== 'service' && !process?.measuredBytes;

/** Splits each process's memory and CPU among its frames and workers, by their effective sizes in a dump, and sums to pages. */
export class Attribution {
  #staleProcesses = new Set<ProcessNode>();
  #stalePages = new Set<PageNode>();
  #updating = Promise.resolve();

  /** `onStale` is called when there is something for `update` to do. */
  constructor(
    private readonly graph: WritableGraph,
    private readonly dumps: DumpManager,
    onStale: () => void,
  ) {
    const markStale = (process: ProcessNode | null, page?: PageNode) => {
      if (process) this.#staleProcesses.add(process);
      if (page) this.#stalePages.add(page);
      onStale();
    };
    const onFrame = (frame: FrameNode) => markStale(frame.process, frame.page);
    graph.observe('frame', {
      added: onFrame,
      removed: onFrame,
      changed: (frame, previous) => changedAny(previous, 'sample', 'longTaskLoad') && onFrame(frame),
    });
    graph.observe('process', {
      changed: (process, previous) => changedAny(previous, 'measuredBytes', 'measuredCpuLoad') && markStale(process),
    });
    graph.observe('page', {
      changed: (page, previous) =>
        'memoryBytes' in previous && this.#addToTotal((page.memoryBytes ?? 0) - (previous.memoryBytes ?? 0)),
      removed: (page) => this.#addToTotal(-(page.memoryBytes ?? 0)),
    });
  }

  /** Redoes only the processes that changed. */
  update(): Promise<void> {
    this.#updating = this.#updating.then(
      () => this.#update(),
      () => this.#update(),
    );
    return this.#updating;
  }

  async #update(): Promise<void> {
    const [processes, pages] = [this.#staleProcesses, this.#stalePages];
    this.#staleProcesses = new Set();
    this.#stalePages = new Set();
    if (processes.size > 0) {
      const dump = resolveDump(
        await this.dumps.dump('light', new Set([...processes].map(({ processId }) => processId))),
      );
      for (const process of processes) {
        this.#split(process, dump.processes.get(process.processId));
        for (const page of pagesIn(process)) pages.add(page);
      }
    }
    for (const page of pages) this.#sum(page);
  }

  #split(process: ProcessNode, dump: DumpNode | undefined): void {
    const memoryBytes = dump?.find('footprint')?.size ?? null;
    const memorySource = memoryBytes === null ? 'unknown' : process.measuredBytes ? 'measured' : 'estimated';
    const timed = [...process.frames].filter((frame) => frame.longTaskLoad !== null);
    const longTaskLoad = timed.reduce((sum, frame) => sum + (frame.longTaskLoad ?? 0), 0);
    const cpuLoad = process.measuredCpuLoad ?? (timed.length > 0 ? longTaskLoad : null);
    const cpuSource = cpuLoad === null ? 'unknown' : process.measuredCpuLoad === null ? 'estimated' : 'measured';
    const isLowerBound = [...process.workers].some(hidesHeap);
    this.graph.set(process, { memoryBytes, memorySource, isLowerBound, cpuLoad, cpuSource });

    const hosted = [...process.frames, ...process.workers];
    const runs = (node: FrameNode | WorkerNode) => (node.type === 'frame' ? !node.cached : !isShared(node));
    const running = hosted.filter(runs).length;
    for (const node of hosted) {
      // Long tasks show which frame is busy. Without any, all that run share alike.
      const cpuShare =
        longTaskLoad > 0
          ? (node.type === 'frame' ? (node.longTaskLoad ?? 0) : 0) / longTaskLoad
          : Number(runs(node)) / (running || 1);
      this.graph.set(node, {
        memoryBytes: memoryBytes && (dump?.find(dumpNameOf(node))?.[isShared(node) ? 'size' : 'effectiveSize'] ?? 0),
        memorySource,
        isLowerBound: node.type === 'worker' && hidesHeap(node),
        cpuLoad: cpuLoad && cpuLoad * cpuShare,
        cpuSource,
      });
    }
  }

  #sum(page: PageNode): void {
    const shares: Cost[] = [...page.frames].flatMap((frame) => [
      frame,
      ...[...frame.workers].filter((worker) => !isShared(worker)),
    ]);
    const total = (value: 'memoryBytes' | 'cpuLoad', source: 'memorySource' | 'cpuSource') => {
      const known = shares.filter((cost) => cost[value] !== null);
      if (known.length === 0) return [null, 'unknown'] as const;
      const sum = known.reduce((sum, cost) => sum + (cost[value] ?? 0), 0);
      return [sum, known.every((cost) => cost[source] === 'measured') ? 'measured' : 'estimated'] as const;
    };
    const [[bytes, memorySource], [cpuLoad, cpuSource]] = [
      total('memoryBytes', 'memorySource'),
      total('cpuLoad', 'cpuSource'),
    ];
    const isLeftOut = (frame: FrameNode) =>
      (frame.current && frame.memoryBytes === null) || [...frame.workers].some(hidesHeap);
    const isLowerBound = bytes !== null && [...page.frames].some(isLeftOut);
    this.graph.set(page, { memoryBytes: bytes && Math.round(bytes), memorySource, isLowerBound, cpuLoad, cpuSource });
  }

  #addToTotal(bytes: number): void {
    this.graph.set(this.graph.system, { tabBytes: this.graph.system.tabBytes + bytes });
  }
}

const describeCost = ({ memoryBytes, memorySource, isLowerBound, cpuLoad, cpuSource }: Cost) => ({
  [`${memoryBytes === null ? 'memory' : `${memorySource}Memory`}Bytes`]: memoryBytes,
  ...(isLowerBound && { isLowerBound }),
  [cpuSource === 'estimated' ? 'longTaskLoad' : 'cpuLoad']: cpuLoad,
});

export const costDescriber: Describer = {
  name: 'Cost',
  page: (page) => (page.discarded ? {} : describeCost(page)),
  frame: describeCost,
  worker: describeCost,
  process: describeCost,
};
