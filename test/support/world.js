import { Attribution } from '../../src/aggregators/attribution';
import { footprintProvider, partProviders } from '../../src/aggregators/dump-providers';
import { aggregatePageFlags } from '../../src/aggregators/page-flags';
import { aggregatePriority } from '../../src/aggregators/priority';
import { DiscardLog } from '../../src/decorators/discard-log';
import { decorateWorkers } from '../../src/decorators/frame-samples';
import { PageHistory } from '../../src/decorators/page-history';
import { decoratePageLiveState } from '../../src/decorators/page-live-state';
import { SystemState } from '../../src/decorators/system-state';
import { Registry } from '../../src/embedder/registry';
import { WritableGraph } from '../../src/graph/private/writable-graph';
import { DumpManager } from '../../src/memory/dump-manager';
import { MB } from '../../src/memory/units';
import { Discarder } from '../../src/policies/discarder';
import { Eligibility } from '../../src/policies/eligibility';
import { PolicyRunner } from '../../src/policies/policy-runner';
import { PressurePolicy } from '../../src/policies/pressure-policy';
import { PROTECTIONS } from '../../src/policies/protections/all-protections';
import { TimerPolicy } from '../../src/policies/timer-policy';
import { DEFAULT_SETTINGS } from '../../src/settings/schema';
import { Store } from '../../src/storage/store';
import { FakeBrowser } from './fake-browser.js';
import { memoryStorage, memoryValue } from './memory-storage.js';

export function rethrow(error) {
  queueMicrotask(() => {
    throw error;
  });
}

/** The production graph and policies over a fake browser, on a virtual clock. */
export class World {
  time = 0;
  clock = { now: () => this.time };
  browser = new FakeBrowser(() => this.time);
  areas = { session: memoryStorage(), local: memoryStorage() };
  pressureEpisode = memoryValue(null);
  availableMB = () => 8000;
  /** Stands for whatever happens between a decision and the discard. */
  beforeDiscard = async () => {};
  discards = [];
  logEntries = memoryValue([]);
  agentsAnswer = true;

  static async create(settings = {}) {
    const world = new World();
    world.settings = { ...DEFAULT_SETTINGS, adaptive: false, ...settings };
    await world.startWorker();
    return world;
  }

  /** Builds everything anew from storage, as a woken worker does. */
  async startWorker({ runStartedAt = 0 } = {}) {
    await Promise.all(Object.values(this.stores ?? {}).map((store) => store.flush()));
    const { clock } = this;
    const graph = new WritableGraph(rethrow);
    this.graph = graph;
    this.stores = { session: new Store(this.areas.session, 50), local: new Store(this.areas.local, 50) };
    const history = new PageHistory(graph, clock, this.stores, runStartedAt);
    await history.load();
    this.registry = new Registry(graph, this.browser.source, history.recall);
    decoratePageLiveState(graph, clock);
    aggregatePageFlags(graph);
    aggregatePriority(graph);
    decorateWorkers(graph);
    this.log = new DiscardLog(graph, this.logEntries, clock.now);
    this.dumps = new DumpManager();
    for (const provider of [footprintProvider(graph), ...partProviders(graph)]) this.dumps.register(provider);
    this.attribution = new Attribution(graph, this.dumps, () => {});
    const memory = async () => ({ capacity: 16384 * MB, availableCapacity: this.availableMB() * MB });
    this.system = new SystemState(graph, clock, { memory }, () => this.settings.keepFreeMB);

    const context = { graph, clock, settings: () => this.settings };
    this.eligibility = new Eligibility(context, PROTECTIONS);
    const mechanism = {
      refresh: async (page) => graph.set(page, { inspectedAt: this.time }),
      discard: (page, stillWanted) => this.#discard(page, stillWanted),
    };
    const discarder = new Discarder(this.eligibility, mechanism, this.log);
    this.timer = new TimerPolicy(context, this.eligibility, discarder);
    const sampleMemory = () => this.system.sampleMemory();
    this.pressure = new PressurePolicy(context, this.eligibility, discarder, sampleMemory, this.pressureEpisode);
    this.runner = new PolicyRunner([this.pressure, this.timer], rethrow);
    await this.registry.rescan();
  }

  async #discard(page, stillWanted) {
    await this.beforeDiscard(page);
    if (!stillWanted()) return false;
    await this.deliver(this.browser.discard(page.tabId));
    this.discards.push(page);
    return true;
  }

  async deliver(events) {
    await Promise.all(events.map((event) => this.registry.handle(event)));
    for (const { tabId } of events) {
      const frame = this.graph.pageByTabId(tabId)?.mainFrame;
      if (frame?.flags === null && this.agentsAnswer) this.graph.set(frame, { flags: [] });
    }
    await this.attribution.update();
  }

  async open({ megabytes, ...fields } = {}) {
    const events = this.browser.open(fields);
    await this.deliver(events);
    const page = this.graph.pageByTabId(events[0].tabId);
    if (megabytes) await this.measure(page, megabytes);
    return page;
  }

  /** Gives the page's process a measured size. */
  measure(page, megabytes) {
    this.graph.set(page.mainFrame.process, { measuredBytes: megabytes * MB });
    return this.attribution.update();
  }

  update(page, fields) {
    return this.deliver(this.browser.update(page.tabId, fields));
  }

  activate(page) {
    return this.deliver(this.browser.activate(page.tabId));
  }

  set(patch) {
    this.settings = { ...this.settings, ...patch };
  }

  /** Moves the clock on, running the policies only at the times they ask for. */
  async advance(ms) {
    const end = this.time + ms;
    for (let next = await this.runner.run(); next <= end; next = await this.runner.run()) {
      this.time = Math.max(next, this.time + 1);
    }
    this.time = Math.max(end, this.time);
  }

  reasons(page, trigger = 'timer') {
    return this.eligibility.check(page, trigger).reasons;
  }
}
