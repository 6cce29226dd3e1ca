import * as v from 'valibot';
import { reloads } from '../../aggregators/reload-history';
import type { PageNode } from '../../graph/nodes';
import { MB } from '../../memory/units';
import type { Format } from '../../storage/store';
import type { StoredValue } from '../../storage/stored-value';
import { MINUTE, NEVER } from '../../time/clock';
import type { Deferral } from '../../time/task';
import type { Mechanisms, Policy, PolicyContext, Sensors } from '../policy';
import type { Ranking } from '../ranking/ranking';

const queueSchema = v.object({
  waiting: v.array(v.string()),
  loading: v.array(v.object({ pageId: v.string(), startedAt: v.number() })),
});
type Queue = v.InferOutput<typeof queueSchema>;
export const LOAD_QUEUE_FORMAT: Format<Queue> = { version: 1, schema: queueSchema };
export const EMPTY_QUEUE: Queue = { waiting: [], loading: [] };

/** A page that never finishes loading gives up its place after this. */
const LONGEST_LOAD = MINUTE;

/** Tabs that the user asked for and the queue gave up on. `at` tells one such time from the next. */
export interface AbandonedWake {
  at: number;
  tabs: number;
  because: 'pressure' | 'budget';
}

/** Wakes discarded tabs a few at a time, likeliest first, and gives up on the rest when memory runs short. */
export class LoadQueue implements Policy {
  abandoned: AbandonedWake | null = null;
  #isFirstRun = true;

  constructor(
    private readonly context: PolicyContext,
    private readonly ranking: Ranking,
    private readonly sensors: Sensors,
    private readonly mechanisms: Mechanisms,
    private readonly queue: StoredValue<Queue>,
    private readonly deferral: Deferral,
  ) {}

  /** Returns how many tabs were queued. The loads start on the next run. */
  add(pages: readonly PageNode[]): number {
    const { waiting, loading } = this.queue.get();
    const chances = new Map(
      pages.filter((page) => page.discarded).map((page) => [page.id, this.ranking.chanceOfReturn(page)]),
    );
    const added = [...chances].sort((a, b) => b[1] - a[1]).map(([id]) => id);
    this.queue.set({ loading, waiting: [...new Set([...added, ...waiting])] });
    return added.length;
  }

  /** Loads one tab at once, whatever the state of memory, as a click would. */
  async load(page: PageNode): Promise<void> {
    // A later worker must count this load, so the queue is stored first.
    await this.context.save();
    if (!this.context.graph.has(page)) return;
    await this.mechanisms.load(page.tabId);
    await this.sensors.rereadTab(page);
  }

  async run(): Promise<number> {
    const { graph, clock, settings } = this.context;
    const isFirstRun = this.#isFirstRun;
    this.#isFirstRun = false;
    if (this.queue.get().waiting.length + this.queue.get().loading.length === 0) return NEVER;
    await this.sensors.sampleSystemMemory();
    const pageOf = (id: string) => graph.nodeById(id) as PageNode | undefined;
    const { tabBudgetMB, loadConcurrency } = settings();
    const isOverBudget = tabBudgetMB > 0 && graph.system.tabBytes > tabBudgetMB * MB;
    const because = graph.system.pressure === 'low' ? 'pressure' : isOverBudget && 'budget';

    const loading = this.queue.get().loading.filter(({ pageId, startedAt }) => {
      const page = pageOf(pageId);
      const hasNotStarted = page?.discarded && reloads.get(page).discardedAt <= startedAt;
      return (page?.loading || hasNotStarted) && clock.now() < startedAt + LONGEST_LOAD;
    });
    // The last worker may have been stopped between noting a load and starting it.
    const interrupted = loading.map(({ pageId }) => pageId).filter((id) => isFirstRun && pageOf(id)?.discarded);
    const isWaiting = (id: string) => pageOf(id)?.discarded && !loading.some(({ pageId }) => pageId === id);
    const waiting = this.queue.get().waiting.filter(isWaiting);
    if (because && waiting.length > 0) this.abandoned = { at: clock.now(), tabs: waiting.splice(0).length, because };
    const places = Math.min(Math.max(loadConcurrency - loading.length, 0), waiting.length);
    const later = places > 0 ? this.deferral.waitUntil() : null;
    const starting = waiting.splice(0, later === null ? places : 0);
    loading.push(...starting.map((pageId) => ({ pageId, startedAt: clock.now() })));
    this.queue.set({ waiting, loading });

    await Promise.all([...interrupted, ...starting].map((id) => this.load(pageOf(id) as PageNode)));
    return Math.min(later ?? NEVER, ...loading.map(({ startedAt }) => startedAt + LONGEST_LOAD));
  }
}
