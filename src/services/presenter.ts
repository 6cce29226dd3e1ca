import { bytesFreedBy } from '../aggregators/freed-bytes';
import type { Cost, GraphNode, PageNode } from '../graph/nodes';
import { edgesFrom } from '../graph/traversal';
import type { Eligibility } from '../policies/eligibility';
import type { Ranking } from '../policies/ranking';
import type { TimerPolicy } from '../policies/timer-policy';
import { NEVER } from '../time/clock';
import type { WakingClock } from '../time/waking-clock';
import type { NodeView, PageView, SystemView, TabState } from './views';

const LONGEST_TEXT = 10_000;

function stateOf(page: PageNode): TabState {
  if (page.discarded) return 'discarded';
  if (page.visible) return 'active';
  return page.frozen ? 'frozen' : 'hidden';
}

const costOf = ({ memoryBytes, memorySource, cpuLoad, cpuSource }: Cost): Cost => ({
  memoryBytes,
  memorySource,
  cpuLoad,
  cpuSource,
});

export interface PresenterSources {
  clock: WakingClock;
  eligibility: Eligibility;
  timer: TimerPolicy;
  ranking: Ranking;
  canMeasure: boolean;
  status(): Pick<SystemView, 'pressureStatus' | 'budgetStatus' | 'budgetBytes' | 'canFreeze' | 'storageProblem'>;
}

/** Turns nodes into views. */
export class Presenter {
  /** The cost of a discarded tab. */
  readonly #nothing: Cost;

  constructor(private readonly sources: PresenterSources) {
    const source = sources.canMeasure ? 'measured' : 'estimated';
    this.#nothing = { memoryBytes: 0, memorySource: source, cpuLoad: 0, cpuSource: source };
  }

  page(page: PageNode): PageView {
    const { eligibility, timer, clock } = this.sources;
    const { id, type, tabId, windowId, groupId, url, title, loading, revisits, discardCount } = page;
    const { wall, waking } = clock.read();
    const [dueAt, delayMs] = [timer.dueAt(page), timer.delayFor(page)];
    return {
      ...{ id, type, tabId, windowId, groupId, url, title, loading, revisits, discardCount },
      ...(page.discarded ? this.#nothing : costOf(page)),
      freedBytes: page.discarded ? page.freedBytes : bytesFreedBy([page]),
      discardCause: page.discardCause,
      edges: edgesFrom(page),
      state: stateOf(page),
      delayMs: delayMs === NEVER ? null : Math.round(delayMs),
      returnChance: Number(this.sources.ranking.chanceOfReturn(page).toFixed(2)),
      pinned: page.pinned,
      autoDiscardable: page.autoDiscardable,
      holdsWork: eligibility.holdsWork(page),
      keptByUser: page.keptByUser,
      keptBecause: page.discarded ? [] : eligibility.check(page, 'timer').reasons,
      dueAt: dueAt === NEVER ? null : Math.round(dueAt + wall - waking),
      visibilityChangedAt: page.visibilityChangedAt + wall - waking,
    };
  }

  node(node: GraphNode): NodeView {
    if (node.type === 'page') return this.page(node);
    const base = { id: node.id, edges: edgesFrom(node) };
    if (node.type === 'system') {
      const { type, totalBytes, availableBytes, keepFreeBytes, pressure, cpuLoad } = node;
      return {
        ...base,
        type,
        totalBytes,
        availableBytes,
        keepFreeBytes,
        pressure,
        cpuLoad,
        tabBytes: node.tabBytes,
        ...this.sources.status(),
      };
    }
    const cost = costOf(node);
    if (node.type === 'process') return { ...base, ...cost, type: node.type, processId: node.processId };
    // A data: address can run to megabytes.
    const hosted = {
      ...base,
      ...cost,
      url: node.url.slice(0, LONGEST_TEXT),
      processId: node.process?.processId ?? null,
    };
    return node.type === 'frame'
      ? { ...hosted, type: node.type, pageId: node.page.id }
      : { ...hosted, type: node.type, kind: node.kind };
  }
}
