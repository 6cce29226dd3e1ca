import type { Registry, TabEvent } from '../embedder/registry';
import type { Surroundings } from '../embedder/surroundings';
import { changedAny, type Graph } from '../graph/graph';
import type { MemoryTimeline } from '../history/memory-timeline';
import type { SettingsStore } from '../settings/settings-store';
import { SECOND } from '../time/clock';
import { throttle } from '../time/throttle';
import { memoryFactsOf } from './memory-watch';
import type { RunState } from './run-state';
import type { Core } from './scheduler';

export interface DecisionParts {
  graph: Graph;
  registry: Registry;
  runState: RunState;
  timeline: MemoryTimeline;
  settings: SettingsStore;
  recentSurroundings(): Promise<Surroundings>;
  wallTime(): number;
  runTasks(): Promise<number>;
  listenToWindows(listening: boolean): void;
  afterDecision(): void;
  onChange(): void;
}

const RETRY_SETTINGS = 30 * SECOND;

/** The graph and the policies as the scheduler sees them: what calls for a decision, and what one consists of. */
export class Decisions implements Core {
  readonly #plotSoon: () => void;

  constructor(private readonly parts: DecisionParts) {
    const { graph, runState, timeline, wallTime, onChange } = parts;
    const plot = () =>
      timeline.add({ at: wallTime(), tabBytes: graph.system.tabBytes, availableBytes: graph.system.availableBytes });
    this.#plotSoon = throttle(plot, 2 * SECOND, runState.clock);
    graph.observe('page', {
      added: onChange,
      removed: onChange,
      changed: (_, { title, iconUrl, ...rest }) => Object.keys(rest).length > 0 && onChange(),
    });
    graph.observe('system', {
      changed: (_, previous) =>
        changedAny(previous, 'pressure', 'room', 'pausedUntil', 'groups', 'onBattery') && onChange(),
    });
  }

  note(event: TabEvent): void {
    this.parts.registry.note(event);
  }

  read(which: 'noted' | 'all'): Promise<void> {
    return which === 'all' ? this.parts.registry.rescan() : this.parts.registry.settled();
  }

  async decide(): Promise<number> {
    const { graph, runState, settings } = this.parts;
    // An administrator's list of sites to keep may be on its way.
    await settings.settled();
    if (settings.problem) await settings.load();
    const { online, inspectedTabIds, minimizedWindowIds } = await this.parts.recentSurroundings();
    const dueAt = await this.parts.runTasks();

    const { tabBytes } = graph.system;
    if (tabBytes !== runState.current.tabBytes) this.#plotSoon();
    const { discardMinimized } = settings.current;
    runState.save({
      ...memoryFactsOf(graph.system),
      online,
      inspectedTabIds,
      minimizedWindowIds: discardMinimized ? minimizedWindowIds : null,
    });
    this.parts.listenToWindows(discardMinimized);
    this.parts.afterDecision();
    return settings.problem ? Math.min(dueAt, runState.clock.now() + RETRY_SETTINGS) : dueAt;
  }
}
