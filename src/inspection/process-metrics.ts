import * as v from 'valibot';
import type { ProcessNode } from '../graph/nodes';
import type { WritableGraph } from '../graph/private/writable-graph';
import type { Format } from '../storage/store';
import type { StoredValue } from '../storage/stored-value';
import { type Clock, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';

type ProcessInfo = Record<string, { id: number; type: string; privateMemory?: number; cpu?: number }>;

/** `chrome.processes`, which only some channels of Chrome have. */
export interface ProcessesApi {
  getProcessInfo(ids: number[], includeMemory: boolean): Promise<ProcessInfo>;
  onUpdatedWithMemory: Record<'addListener' | 'removeListener', (listener: (info: ProcessInfo) => void) => void>;
}

const measurementsSchema = v.array(v.object({ processId: v.number(), type: v.string(), bytes: v.number() }));
export type Measurements = v.InferOutput<typeof measurementsSchema>;
export const MEASUREMENTS_FORMAT: Format<Measurements> = { version: 1, schema: measurementsSchema };

const BROWSER_KINDS = ['browser', 'gpu', 'utility', 'network'];

/** Puts the browser's own figures for private memory and CPU on process nodes. */
export class ProcessMetrics {
  #measuring: Promise<void> | undefined;

  /** `latest` covers every process, with those that host no frame. */
  constructor(
    private readonly graph: WritableGraph,
    private readonly clock: Clock,
    private readonly api: ProcessesApi,
    private readonly latest: StoredValue<Measurements>,
  ) {
    // Only a new worker's first scan may use stored figures: the browser gives a dead process's id to its successor.
    const stored = new Map(latest.get().map(({ processId, bytes }) => [processId, bytes]));
    graph.observe('process', {
      added(process) {
        graph.set(process, { measuredBytes: stored.get(process.processId) ?? null });
        stored.delete(process.processId);
      },
      removed: ({ processId }) => latest.set(latest.get().filter((entry) => entry.processId !== processId)),
    });
    this.#syncBrowserProcesses(latest.get());
  }

  /** Takes about a second, and gives no CPU figure. */
  measure(): Promise<void> {
    this.#measuring ??= withDeadline(this.api.getProcessInfo([], true), 5 * SECOND, this.clock)
      .then(
        (info) => info && this.#apply(info),
        () => undefined,
      )
      .finally(() => {
        this.#measuring = undefined;
      });
    return this.#measuring;
  }

  /** Any listener makes Chrome sample every process once a second, so call the result as soon as possible. */
  watch(onReading?: () => void): () => void {
    const listener = (info: ProcessInfo) => {
      this.#apply(info);
      onReading?.();
    };
    this.api.onUpdatedWithMemory.addListener(listener);
    return () => {
      this.api.onUpdatedWithMemory.removeListener(listener);
      for (const process of this.graph.nodes('process')) this.graph.set(process, { measuredCpuLoad: null });
    };
  }

  #apply(info: ProcessInfo): void {
    const measurements = Object.values(info).flatMap(({ id, type, privateMemory = -1 }) =>
      privateMemory > 0 ? { processId: id, type, bytes: privateMemory } : [],
    );
    this.#syncBrowserProcesses(Object.values(info).map(({ id, type }) => ({ processId: id, type })));
    for (const { id, privateMemory = -1, cpu = -1 } of Object.values(info)) {
      const process: ProcessNode | undefined = this.graph.processById(id);
      if (process && privateMemory > 0) this.graph.set(process, { measuredBytes: privateMemory });
      if (process && cpu >= 0) this.graph.set(process, { measuredCpuLoad: cpu / 100 });
    }
    this.latest.set(measurements);
  }

  /** Adds and removes the browser's own processes. They host no frames, so only a reading shows that they exist. */
  #syncBrowserProcesses(all: readonly { processId: number; type: string }[]): void {
    const { graph } = this;
    const own = all.filter(({ type }) => BROWSER_KINDS.includes(type));
    for (const process of graph.nodes('process')) {
      const isListed = own.some(({ processId }) => processId === process.processId);
      if (process.kind !== 'renderer' && !isListed) graph.removeBrowserProcess(process);
    }
    for (const { processId, type } of own) graph.addBrowserProcess(processId, type);
  }
}
