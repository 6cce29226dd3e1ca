import type { Attribution } from '../aggregators/attribution';
import { decorateSurroundings } from '../decorators/surroundings';
import type { SystemState } from '../decorators/system-state';
import type { Registry } from '../embedder/registry';
import type { Surroundings } from '../embedder/surroundings';
import type { PageNode } from '../graph/nodes';
import { canBeAsked, isTouched, runsInBackground } from '../graph/page-queries';
import type { WritableGraph } from '../graph/private/writable-graph';
import { type Clock, MINUTE, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';
import { fewAtATime } from '../time/few-at-a-time';
import { throttle } from '../time/throttle';
import { measureBusyShare } from './busy-share';
import type { FrameScripts } from './frame-scripts';
import { type Depth, isStale, type PageInspector } from './page-inspector';
import type { ProcessMetrics } from './process-metrics';

const VIEW_SAMPLING = 2 * SECOND;
/** Less than a heartbeat, so that what a heartbeat noticed is read afresh. */
const SURROUNDINGS_LIFE = 20 * SECOND;

/** A glance leaves a page that the user has not touched alone for this long. */
const UNTOUCHED_REST = 5 * MINUTE;

export interface SamplerParts {
  graph: WritableGraph;
  clock: Clock;
  registry: Registry;
  attribution: Attribution;
  systemState: SystemState;
  inspector: PageInspector;
  scripts: FrameScripts;
  /** Missing without `chrome.processes`. */
  metrics: ProcessMetrics | undefined;
  readSurroundings(): Promise<Surroundings>;
  onError(error: unknown): void;
}

/** The ways of bringing the graph up to date, from the cheapest to the most thorough. */
export class Sampler {
  readonly #applySurroundings: (reading: Surroundings) => void;
  #lastSeen: { surroundings: Surroundings; at: number } | undefined;

  constructor(private readonly parts: SamplerParts) {
    const { graph, clock, metrics } = parts;
    this.#applySurroundings = decorateSurroundings(graph);
    const measureSoon = throttle(() => void metrics?.measure(), 5 * SECOND, clock);
    if (!metrics) return;
    graph.observe('frame', {
      changed: (frame, previous) => 'sample' in previous && frame.page.inspectedAt >= 0 && measureSoon(),
    });
  }

  async sampleSurroundings(): Promise<Surroundings> {
    const surroundings = await this.parts.readSurroundings();
    this.#lastSeen = { surroundings, at: this.parts.clock.now() };
    this.#applySurroundings(surroundings);
    return surroundings;
  }

  /** The last reading, if it is recent. That is enough to plan by, because a discard or a freeze takes a new one. */
  async recentSurroundings(): Promise<Surroundings> {
    const seen = this.#lastSeen;
    const isCalm = seen?.surroundings.online && seen.surroundings.inspectedTabIds.length === 0;
    const life = isCalm ? SURROUNDINGS_LIFE : SECOND;
    if (!seen || this.parts.clock.now() - seen.at >= life) return this.sampleSurroundings();
    // The graph may have gained pages since.
    this.#applySurroundings(seen.surroundings);
    return seen.surroundings;
  }

  sampleSystemMemory(): Promise<void> {
    return this.parts.systemState.sampleMemory();
  }

  samplePages(pages: readonly PageNode[]): Promise<void> {
    return this.#sample((page) => pages.includes(page), true, 'routine');
  }

  /** Probes stale pages in the cheapest way, and does not wait for the browser's own figures. */
  glanceAtStalePages(): Promise<void> {
    const now = this.parts.clock.now();
    const isResting = (page: PageNode) =>
      !isTouched(page) && now - Math.max(page.inspectedAt, page.visibilityChangedAt) < UNTOUCHED_REST;
    return this.#sample((page) => isStale(page, now) && !isResting(page), false, 'routine');
  }

  sampleStalePages(): Promise<void> {
    return this.#sample((page) => isStale(page, this.parts.clock.now()), true);
  }

  sampleAllPages(measure = true): Promise<void> {
    return this.#sample((page) => this.parts.clock.now() - page.inspectedAt > 5 * SECOND, measure);
  }

  sampleUnknownPages(): Promise<void> {
    return this.#sample((page) => !page.flagsKnown, false);
  }

  async sampleCpu(pages: readonly PageNode[]): Promise<Map<PageNode, number | null>> {
    const { scripts, clock } = this.parts;
    // The browser's first readings have no CPU figure yet.
    let readings = 0;
    let stop: (() => void) | undefined;
    const promise = new Promise<void>((resolve) => {
      stop = this.parts.metrics?.watch(() => ++readings === 3 && resolve());
    });
    await Promise.all([
      this.#sample((page) => pages.includes(page), false),
      stop && withDeadline(promise, 5 * SECOND, clock),
    ]);
    await this.parts.attribution.update();
    const loads = new Map(pages.map((page) => [page, page.cpuLoad]));
    stop?.();
    const unknown = pages.filter((page) => loads.get(page) === null && runsInBackground(page));
    await fewAtATime(unknown, 16, async (page) => {
      if (page.mainFrame && canBeAsked(page)) loads.set(page, await measureBusyShare(page.mainFrame, scripts, clock));
    });
    return loads;
  }

  rereadTab(page: PageNode, tabId = page.tabId): Promise<void> {
    const { registry } = this.parts;
    // A discard changes the tab's id, and the event that announces the new one may not have come yet.
    return tabId === page.tabId
      ? registry.refresh(tabId)
      : registry.handle({ kind: 'replaced', tabId, oldTabId: page.tabId });
  }

  /**
   * Learns all that can be learned about the page. The tab is read again last, since the user may have returned
   * meanwhile.
   */
  async refreshPage(page: PageNode): Promise<void> {
    await this.rereadTab(page);
    await Promise.all([this.parts.inspector.inspect(page, 'thorough'), this.sampleSurroundings()]);
    await this.parts.attribution.update();
    await this.rereadTab(page);
  }

  askToLeave(page: PageNode): Promise<void> {
    return this.parts.inspector.askToLeave(page);
  }

  /** For a service call that lists tabs. */
  async refreshEverything(): Promise<void> {
    await Promise.all([this.parts.registry.rescan(), this.sampleSurroundings()]);
    await this.#sample(() => true, true);
  }

  /** The quicker sampling that an open view gets. Returns how to stop it. */
  watch(): () => void {
    const { clock, registry, systemState, metrics, onError } = this.parts;
    let watching = true;
    const stopMeasuring = metrics?.watch();
    const isOld = (page: PageNode) => clock.now() - page.inspectedAt >= (page.visible ? 2 : 10) * VIEW_SAMPLING;
    const sample = async () => {
      if (!watching) return;
      const started = clock.now();
      const readings = [
        registry.rescan(),
        this.sampleSurroundings(),
        systemState.sampleMemory(),
        systemState.sampleCpu(),
      ];
      await Promise.all(readings).catch(onError);
      await this.#sample((page) => page.inspectedAt < 0 || isOld(page), false).catch(onError);
      // With very many tabs a round is slow, and must not take up most of the time.
      clock.after(Math.max(VIEW_SAMPLING, 4 * (clock.now() - started)), sample);
    };
    // The first round waits, so that the view is drawn first.
    clock.after(300, sample);
    return () => {
      watching = false;
      stopMeasuring?.();
    };
  }

  async #sample(which: (page: PageNode) => boolean, measure: boolean, depth: Depth = 'thorough'): Promise<void> {
    const { graph, inspector, metrics, attribution } = this.parts;
    await Promise.all([
      inspector.inspectEach([...graph.nodes('page')].filter(which), depth),
      measure && metrics?.measure(),
    ]);
    await attribution.update();
  }
}
