import type { Timers } from '../time/clock';
import { withDeadline } from '../time/deadline';
import { GlobalDump, type LevelOfDetail } from './process-dump';

export interface DumpProvider {
  name: string;
  /** `pids` narrows the dump to those processes. */
  onDump(dump: GlobalDump, pids: ReadonlySet<number> | undefined): void | Promise<void>;
}

export class DumpManager {
  readonly #providers = new Set<DumpProvider>();

  constructor(
    private readonly timers: Timers,
    private readonly deadlineMs = 2000,
  ) {}

  register(provider: DumpProvider): void {
    this.#providers.add(provider);
  }

  unregister(provider: DumpProvider): void {
    this.#providers.delete(provider);
  }

  async dump(level: LevelOfDetail, pids?: ReadonlySet<number>): Promise<GlobalDump> {
    const result = new GlobalDump(level);
    // Each provider writes to a dump of its own, so one that fails half-way leaves nothing behind.
    const collect = async (provider: DumpProvider) => {
      const own = new GlobalDump(level);
      try {
        const writing = provider.onDump(own, pids)?.then(() => true);
        if (!writing || (await withDeadline(writing, this.deadlineMs, this.timers))) return own;
        throw new Error(`no answer in ${this.deadlineMs} ms`);
      } catch (error) {
        result.skipped.push({ provider: provider.name, reason: (error as Error).message });
        return undefined;
      }
    };
    for (const part of await Promise.all([...this.#providers].map(collect))) {
      for (const [pid, process] of part?.processes ?? []) result.process(pid).absorb(process);
    }
    return result;
  }
}
