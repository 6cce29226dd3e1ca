import { bytesFreedBy } from '../../aggregators/freed-bytes';
import { leakRateOf, trendOf } from '../../aggregators/memory-trend';
import { openedBy } from '../../aggregators/related-pages';
import { reloads } from '../../aggregators/reload-history';
import { lastSeen } from '../../decorators/last-seen';
import type { Graph } from '../../graph/graph';
import type { Cost, FrameNode, PageNode, ProcessNode, WorkerNode } from '../../graph/nodes';
import { unheldFieldsOf } from '../../graph/page-queries';
import { edgesFrom } from '../../graph/traversal';
import { FULL_STAKE, type RuleName, WORK_RULES } from '../../graph/work-rules';
import type { TypedTextNet } from '../../history/typed-text';
import type { WakingClock } from '../../lifecycle/waking-clock';
import { roomBasis } from '../../memory/room';
import type { Eligibility } from '../../policies/protections/eligibility';
import { keptTab } from '../../policies/protections/user-protections';
import type { Ranking } from '../../policies/ranking/ranking';
import type { TimerPolicy } from '../../policies/triggers/timer-policy';
import { NEVER } from '../../time/clock';
import type { NodeView, PageView, PolicyStatus, SystemView, TabState } from '../views';

/** A frame's data: address can run to megabytes. */
const LONGEST_URL = 10_000;

function stateOf(page: PageNode): TabState {
  if (page.discarded) return 'discarded';
  if (page.visible) return 'active';
  return page.frozen ? 'frozen' : 'hidden';
}

function keptFor(page: PageNode): Record<string, string> {
  const details = [...page.frames].flatMap((frame) => (frame.current ? Object.entries(frame.details) : []));
  return Object.fromEntries(details.filter(([, detail]) => detail).reverse());
}

/** A release that did not count stakes left only its rule. */
const stakeAtDiscard = ({ discardStake, discardRule }: PageNode) =>
  discardStake ?? (discardRule && WORK_RULES[discardRule] !== 'nothing' ? FULL_STAKE : 0);

const costOf = ({ memoryBytes, memorySource, isLowerBound, cpuLoad, cpuSource }: Cost): Cost => ({
  memoryBytes,
  memorySource,
  isLowerBound,
  cpuLoad,
  cpuSource,
});

export interface PresenterSources {
  graph: Graph;
  clock: WakingClock;
  eligibility: Eligibility;
  timer: TimerPolicy;
  ranking: Ranking;
  typedText: TypedTextNet;
  canMeasure: boolean;
  ruleOf(page: PageNode): RuleName | null;
  stakeOf(page: PageNode): number;
  status(): PolicyStatus;
}

/** Turns nodes into views. */
export class Presenter {
  /** The cost of a discarded tab. */
  readonly #nothing: Cost;

  constructor(private readonly sources: PresenterSources) {
    const source = sources.canMeasure ? 'measured' : 'estimated';
    this.#nothing = { memoryBytes: 0, memorySource: source, isLowerBound: false, cpuLoad: 0, cpuSource: source };
  }

  pages(): PageView[] {
    const { graph, eligibility, ranking } = this.sources;
    const pages = [...graph.nodes('page')];
    const inOrder = ranking
      .rank(pages.filter((page) => eligibility.isLikelyToAllow(page, 'bulk')))
      .flatMap(({ pages }) => pages);
    const ranks = new Map(inOrder.map((page, index) => [page, index + 1]));
    return pages.map((page) => this.#page(page, ranks.get(page) ?? null));
  }

  nodes(): NodeView[] {
    const { graph } = this.sources;
    const hosted = [...graph.nodes('process'), ...graph.nodes('frame'), ...graph.nodes('worker')];
    return [this.#system(), ...this.pages(), ...hosted.map(hostedView)];
  }

  #page(page: PageNode, rank: number | null): PageView {
    const { eligibility, timer, ranking } = this.sources;
    const trend = trendOf(page);
    const visibilityChangedAt = this.#wallTime(page.visibilityChangedAt) as number;
    const bytesPerMinute = leakRateOf(page);
    const { ms: delayMs, source: delaySource } = page.discarded
      ? ({ ms: NEVER, source: 'setting' } as const)
      : timer.delay(page);
    return {
      id: page.id,
      type: page.type,
      tabId: page.tabId,
      windowId: page.windowId,
      groupId: page.groupId,
      url: page.url,
      title: page.title,
      loading: page.loading,
      pinned: page.pinned,
      autoDiscardable: page.autoDiscardable,
      incognito: page.incognito,
      revisits: page.revisits,
      discardCount: page.discardCount,
      discardCause: page.discardCause,
      regrets: reloads.get(page).regrets,
      keptByUser: keptTab.get(page).keptByUser,
      rank,
      edges: edgesFrom(page),
      state: stateOf(page),
      leak:
        bytesPerMinute === null
          ? null
          : { bytesPerMinute, points: trend.map(([at, bytes]) => [this.#wallTime(at) as number, bytes]) },
      freedBytes: page.discarded ? page.freedBytes : bytesFreedBy([page]),
      keptBecause: page.discarded ? [] : eligibility.outlook(page, 'timer').reasons,
      keptFor: keptFor(page),
      rule: page.discarded ? page.discardRule : this.sources.ruleOf(page),
      stake: page.discarded ? stakeAtDiscard(page) : this.sources.stakeOf(page),
      hasTypedText: page.discardCount > 0 && this.sources.typedText.of(page).length > 0,
      unheldFields: unheldFieldsOf(page),
      notFrozenBecause: page.discarded ? [] : eligibility.outlook(page, 'freeze').reasons,
      holdsWork: !page.discarded && eligibility.holdsWork(page),
      dueAt: this.#wallTime(timer.dueAt(page)),
      delayMs: delayMs === NEVER ? null : Math.round(delayMs),
      delaySource,
      delayCause: page.discarded || delaySource !== 'setting' ? null : timer.delayCause(page),
      openedById: openedBy.get(page).openedById,
      returnChance: Number(ranking.chanceOfReturn(page).toFixed(2)),
      visibilityChangedAt,
      // The waking clock bounds it, should the calendar have been set back.
      lastSeenAt: Math.round(Math.min(lastSeen.get(page).at, visibilityChangedAt)),
      // The spread comes last, because V8 is slow to add properties after one.
      ...(page.discarded ? this.#nothing : costOf(page)),
    };
  }

  #system(): SystemView {
    const { graph, clock, eligibility, status } = this.sources;
    const { id, type, totalBytes, availableBytes, keepFreeBytes, pressure, cpuLoad, tabBytes, pausedUntil } =
      graph.system;
    const discardable = [...graph.nodes('page')].filter((page) => eligibility.isLikelyToAllow(page, 'free-now'));
    return {
      id,
      type,
      totalBytes,
      availableBytes,
      keepFreeBytes,
      pressure,
      room: graph.system.room,
      roomBasis: roomBasis(graph.system, tabBytes),
      cpuLoad,
      tabBytes,
      hasSiteAccess: graph.system.hasSiteAccess,
      ...status(),
      edges: [],
      memorySource: this.#nothing.memorySource,
      reclaimableBytes: bytesFreedBy(discardable),
      paused: pausedUntil > clock.now(),
      pausedUntil: pausedUntil > clock.now() ? this.#wallTime(pausedUntil) : null,
    };
  }

  #wallTime(time: number): number | null {
    const { wall, waking } = this.sources.clock.read();
    return time === NEVER ? null : Math.round(time + wall - waking);
  }
}

function hostedView(node: ProcessNode | FrameNode | WorkerNode): NodeView {
  const [id, edges, cost] = [node.id, edgesFrom(node), costOf(node)];
  if (node.type === 'process')
    return { id, edges, type: node.type, processId: node.processId, kind: node.kind, ...cost };
  const [url, processId] = [node.url.slice(0, LONGEST_URL), node.process?.processId ?? null];
  return node.type === 'frame'
    ? { id, edges, type: node.type, url, processId, pageId: node.page.id, cached: node.cached, ...cost }
    : { id, edges, type: node.type, url, processId, kind: node.kind, ...cost };
}
