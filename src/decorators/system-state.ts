import { dequal } from 'dequal';
import type { Describer } from '../graph/describers';
import type { WritableGraph } from '../graph/private/writable-graph';
import { automaticLimit, pressureLevel, readingOf, roomByTabs, roomNow } from '../memory/room';
import { type SettledRoom, settleRoom } from '../memory/settled-room';
import { MB } from '../memory/units';
import type { StoredValue } from '../storage/stored-value';
import { type Clock, NEVER } from '../time/clock';
import type { Task } from '../time/task';

export interface SystemSource {
  os(): Promise<string>;
  memory(): Promise<{ capacity: number; availableCapacity: number }>;
  /** Missing without the `system.cpu` permission. */
  cpu?(): Promise<{ processors: { usage: { idle: number; total: number } }[] }>;
}

/** Puts the machine's memory, room and CPU on the system node. */
export class SystemState implements Task {
  #lastCpu: { idle: number; total: number } | undefined;

  constructor(
    private readonly graph: WritableGraph,
    private readonly clock: Clock,
    private readonly source: SystemSource,
    private readonly keepFreeMB: () => number | null,
    private readonly settled: StoredValue<SettledRoom | null>,
  ) {
    this.#showRoom();
  }

  async sampleMemory(): Promise<void> {
    const { system } = this.graph;
    const [os, info] = await Promise.all([system.os || this.source.os(), this.source.memory().catch(() => undefined)]);
    const reading = readingOf(os, info);
    const { availableBytes } = reading;
    const [totalBytes, keepFreeMB] = [reading.totalBytes ?? system.totalBytes, this.keepFreeMB()];
    const keepFreeBytes = keepFreeMB === null ? automaticLimit(os, totalBytes ?? 0) : keepFreeMB * MB;
    const pressure = pressureLevel(availableBytes, keepFreeBytes);
    this.graph.set(system, { os, availableBytes, totalBytes, keepFreeBytes, pressure, sampledAt: this.clock.now() });
  }

  /**
   * Settles the room. That waits for a decision, because a new worker's first reading comes before it knows its tabs.
   */
  async run(): Promise<number> {
    this.#settleRoom();
    return NEVER;
  }

  /** What tabs hold does not come and go as a compile does, so it lowers the room at once. */
  #settleRoom(): void {
    const { system } = this.graph;
    const seen = roomNow(system, system.tabBytes);
    if (!seen) return;
    const next = settleRoom(this.settled.get(), seen, roomByTabs(system.tabBytes, system.totalBytes), this.clock.now());
    if (dequal(next, this.settled.get())) return;
    this.settled.set(next);
    this.#showRoom();
  }

  #showRoom(): void {
    const settled = this.settled.get();
    if (settled) this.graph.set(this.graph.system, { room: settled.room, isRoomChanging: settled.change !== null });
  }

  /** The load is the average since the call before, so the first call gives none. */
  async sampleCpu(): Promise<void> {
    if (!this.source.cpu) return;
    const { processors } = await this.source.cpu().catch(() => ({ processors: [] }));
    const sum = (field: 'idle' | 'total') => processors.reduce((total, { usage }) => total + usage[field], 0);
    const [last, next] = [this.#lastCpu, { idle: sum('idle'), total: sum('total') }];
    this.#lastCpu = next;
    if (!last || next.total <= last.total) return;
    this.graph.set(this.graph.system, { cpuLoad: 1 - (next.idle - last.idle) / (next.total - last.total) });
  }
}

export const systemDescriber: Describer = {
  name: 'System',
  system: ({ totalBytes, availableBytes, keepFreeBytes, pressure, room, cpuLoad, onBattery }) => ({
    totalBytes,
    availableBytes,
    keepFreeBytes,
    pressure,
    room,
    cpuLoad,
    onBattery,
  }),
};
