import type { Graph } from '../graph/graph';
import type { FrameNode, ProcessNode, WorkerNode } from '../graph/nodes';
import type { DumpProvider } from './dump-manager';
import { bytesFor, frameParts, type MemorySignals, processParts, WORKER_PARTS } from './estimate';
import { groupBy } from './group-by';
import type { AllocatorDump, ProcessDump } from './process-dump';

const FOOTPRINT = 'footprint';

export const dumpNameOf = (node: FrameNode | WorkerNode) => `${node.type}s/${node.id.replaceAll('/', '.')}`;

interface Part {
  kind: string;
  /** Undefined for a part that the process's frames share. */
  holder?: FrameNode | WorkerNode;
  signals: MemorySignals;
}

/** Empty if none of its frames has been sampled. */
function partsOf(process: ProcessNode): Part[] {
  const frames = [...process.frames];
  if (!frames.some(({ sample, cached }) => sample || cached)) return [];
  const held = (parts: Record<string, MemorySignals>, holder?: Part['holder']) =>
    Object.entries(parts).map(([kind, signals]) => ({ kind, holder, signals }));
  return [
    ...held(processParts(frames)),
    ...frames.flatMap((frame) => held(frameParts(frame), frame)),
    ...[...process.workers].flatMap((worker) => held(WORKER_PARTS, worker)),
  ];
}

/** The parts in bytes, made to add up to the measured footprint where there is one. `other` takes up any shortfall. */
function sizedParts(process: ProcessNode): (Part & { bytes: number })[] {
  const parts = partsOf(process).map((part) => ({ ...part, bytes: bytesFor(part.signals) }));
  const estimate = parts.reduce((sum, { bytes }) => sum + bytes, 0);
  const scale = Math.min((process.measuredBytes ?? estimate) / estimate || 1, 1);
  const scaled = parts.map((part) => ({ ...part, bytes: Math.floor(part.bytes * scale) }));
  const rest = (process.measuredBytes ?? 0) - scaled.reduce((sum, { bytes }) => sum + bytes, 0);
  return [...scaled, { kind: 'other', signals: {}, bytes: rest }].filter(({ bytes }) => bytes > 0);
}

const processesIn = (graph: Graph, pids: ReadonlySet<number> | undefined) =>
  pids ? [...pids].flatMap((pid) => graph.processById(pid) ?? []) : [...graph.nodes('process')];

/** Each process's private memory, measured or estimated. Every part is suballocated from it. */
export function footprintProvider(graph: Graph): DumpProvider {
  return {
    name: 'footprint',
    onDump(dump, pids) {
      for (const process of processesIn(graph, pids)) {
        const bytes = sizedParts(process).reduce((sum, part) => sum + part.bytes, 0);
        const processDump = dump.process(process.processId);
        processDump.name = `${process.kind === 'renderer' ? 'Renderer' : process.kind} (${process.measuredBytes ? 'measured' : bytes ? 'estimated' : 'unknown'})`;
        if (bytes === 0) continue;
        processDump.privateFootprintBytes = bytes;
        processDump.allocator(FOOTPRINT, bytes);
      }
    },
  };
}

/**
 * The worker, its place in the footprint and one frame of each client page in its process all own one global dump. The frames matter
 * more, so its bytes are counted once, in equal shares among them.
 */
function shareAmongClients(dump: ProcessDump, part: AllocatorDump, worker: WorkerNode, bytes: number): void {
  const name = worker.id.replaceAll('/', '.');
  const shared = dump.sharedGlobal(name, { size: bytes });
  dump.own(part, shared);
  dump.own(dump.allocator(`${FOOTPRINT}/${name}`, bytes), shared);
  const hosted = [...worker.clients].filter(({ process }) => process === worker.process);
  for (const [frame] of groupBy(hosted, ({ page }) => page).values())
    dump.own(dump.allocator(`${dumpNameOf(frame as FrameNode)}/shared_workers/${name}`, bytes), shared, {
      importance: 1,
    });
}

/** One provider for each kind of part. */
export function partProviders(graph: Graph): DumpProvider[] {
  return ['base', 'js_heap', 'dom', 'text', 'canvas', 'wasm', 'loading', 'cached', 'history', 'other'].map((name) => ({
    name,
    onDump(dump, pids) {
      if (dump.level === 'background') return;
      for (const process of processesIn(graph, pids)) {
        const processDump = dump.process(process.processId);
        for (const { holder, bytes, signals } of sizedParts(process).filter(({ kind }) => kind === name)) {
          const part = processDump.allocator(holder ? `${dumpNameOf(holder)}/${name}` : name, bytes);
          if (holder?.type === 'worker' && holder.kind !== 'dedicated')
            shareAmongClients(processDump, part, holder, bytes);
          else processDump.suballocate(part, FOOTPRINT);
          if (dump.level === 'detailed') {
            for (const [signal, value] of Object.entries(signals))
              part.scalars.set(signal, { units: 'objects', value });
          }
          // What cannot be told apart goes in equal shares to the process's outermost frames.
          for (const frame of holder ? [] : process.frames) {
            if (frame.parent?.process !== process)
              processDump.own(processDump.allocator(`${dumpNameOf(frame)}/${name}`, bytes), part);
          }
        }
      }
    },
  }));
}

/** Renderers in which the browser shows no frame. */
export function otherProcessesProvider(
  graph: Graph,
  measurements: () => readonly { processId: number; type: string; bytes: number }[],
): DumpProvider {
  return {
    name: 'other-processes',
    onDump(dump, pids) {
      for (const { processId, type, bytes } of pids ? [] : measurements()) {
        if (graph.processById(processId)) continue;
        Object.assign(dump.process(processId), { name: `${type} (measured)`, privateFootprintBytes: bytes }).allocator(
          FOOTPRINT,
          bytes,
        );
      }
    },
  };
}

/** The browser does not say which process is Headroom's, so its stores are filed under an id that none has. */
const HEADROOM_PID = 999_999_999;

export function ownStoresProvider(stores: Record<string, () => Promise<number>>): DumpProvider {
  return {
    name: 'headroom',
    async onDump(dump, pids) {
      if (pids) return;
      const own = Object.assign(dump.process(HEADROOM_PID), { name: 'Headroom' });
      for (const [name, bytes] of Object.entries(stores)) own.allocator(`headroom/${name}`, await bytes());
    },
  };
}
