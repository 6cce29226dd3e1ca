import { setImmediate as nextTurn } from 'node:timers/promises';
import { NO_TALLY } from '../../src/graph/work-rules';
import { TaskRunner } from '../../src/lifecycle/task-runner';
import { MB } from '../../src/memory/units';
import { DEFAULT_SETTINGS } from '../../src/settings/schema';
import { Store } from '../../src/storage/store';
import { realTimers } from '../../src/time/clock';
import { buildInspection } from '../../src/wiring/inspection';
import { buildModel } from '../../src/wiring/model';
import { buildPolicies } from '../../src/wiring/policies';
import { tasksInOrder } from '../../src/wiring/tasks';
import { FakeBrowser } from './fake-browser.js';
import { FakePages } from './fake-pages.js';
import { memoryStorage } from './memory-storage.js';

const MOST_RUNS_AT_ONE_TIME = 20_000;

function rethrow(error) {
  queueMicrotask(() => {
    throw error;
  });
}

/** The production graph, inspection and policies over a fake browser, on a virtual clock. */
export class World {
  time = 0;
  #hasChanged = false;
  #timers = new Set();
  clock = {
    now: () => this.time,
    after: (ms, action) => {
      const timer = { at: this.time + ms, action };
      this.#timers.add(timer);
      return () => this.#timers.delete(timer);
    },
  };
  browser = new FakeBrowser(() => this.time);
  pages = new FakePages();
  areas = { session: memoryStorage(), local: memoryStorage() };
  os = 'win';
  totalMB = 16384;
  /** A quarter of the machine, so that a typical tab waits as long as the setting says. */
  availableMB = () => 4096;
  surroundings = {
    online: true,
    hasSiteAccess: true,
    allowedSites: [],
    hasFileAccess: false,
    inspectedTabIds: [],
    focusedWindowId: 1,
    minimizedWindowIds: [],
    groups: [],
  };
  typedAt = Number.NEGATIVE_INFINITY;
  settingsProblem = null;
  /** Runs as the browser is told to discard, and may refuse. */
  onDiscard = async () => {};
  /** Runs just before the last check of a freeze. */
  onFreeze = () => {};
  discarded = [];
  loadsStart = true;
  /** Makes policies to run after Headroom's own. */
  morePolicies = () => [];

  /** `machine` may give `os`, `totalMB` and `availableMB`. */
  static async create(settings = {}, machine = {}) {
    const world = Object.assign(new World(), machine);
    world.settings = { ...DEFAULT_SETTINGS, adaptive: false, ...settings };
    await world.startWorker();
    return world;
  }

  /** Builds everything anew from storage, as a woken worker does. Without `flush`, unsaved state is lost. */
  async startWorker({ runStartedAt = 0, flush = true } = {}) {
    if (flush) await this.model?.save();
    this.#timers.clear();
    // A worker that has been replaced writes nothing more.
    const storeOn = (area) =>
      new Store({ ...area, set: async (items) => this.stores === stores && area.set(items) }, 50, realTimers);
    const stores = { session: storeOn(this.areas.session), local: storeOn(this.areas.local) };
    this.stores = stores;
    const environment = {
      session: stores.session,
      local: stores.local,
      runStartedAt,
      clock: this.clock,
      wallTime: this.clock.now,
      onError: rethrow,
      typedAt: () => this.typedAt,
      tabs: this.browser.source,
      scripts: this.pages,
      system: {
        os: async () => this.os,
        memory: async () => ({ capacity: this.totalMB * MB, availableCapacity: this.availableMB() * MB }),
      },
      readSurroundings: async () => this.surroundings,
      mechanisms: this.#mechanisms(),
      settings: () => this.settings,
      settingsProblem: () => this.settingsProblem,
    };
    this.model = await buildModel(environment);
    const inspection = await buildInspection(environment, this.model);
    const { graph, registry, attribution, log, revisits, history, scenarios, typedText } = this.model;
    const policies = await buildPolicies(environment, this.model, inspection.sampler);
    Object.assign(
      this,
      { graph, registry, attribution, log, revisits, history, scenarios, typedText },
      inspection,
      policies,
    );
    const tasks = tasksInOrder(environment, this.model, inspection, policies);
    this.runner = new TaskRunner([...tasks, ...this.morePolicies(this)], this.clock, rethrow);
    graph.observe('page', {
      changed: () => {
        this.#hasChanged = true;
      },
    });
    await this.sampler.sampleSurroundings();
    await registry.rescan();
  }

  #mechanisms() {
    const { browser } = this;
    return {
      discard: async (tabId) => {
        const page = this.graph.pageByTabId(tabId);
        await this.onDiscard(page);
        this.discarded.push(page);
        return browser.discard(tabId)[0].tabId;
      },
      load: async (tabId) => {
        if (!this.loadsStart) return;
        browser.navigate(tabId, browser.tabsById.get(tabId).url, 5000 + tabId);
        browser.update(tabId, { status: 'loading' });
      },
      setAutoDiscardable: async (tabId, autoDiscardable) => browser.update(tabId, { autoDiscardable }),
      mute: async (tabId) => browser.update(tabId, { mutedInfo: { muted: true, extensionId: 'headroom' } }),
      setFrozen: async (tabId, frozen, stillWanted) => {
        this.onFreeze();
        if (await stillWanted()) browser.update(tabId, { frozen });
      },
      moveFocusFrom: (page) => this.update(page, { active: false }).then(() => 'left'),
    };
  }

  async deliver(events) {
    await Promise.all(events.map((event) => this.registry.handle(event)));
    await nextTurn();
    await this.attribution.update();
  }

  /** `flags` and `tally` are what its page says about itself. */
  async open({ megabytes, flags, tally, ...fields } = {}) {
    const events = this.browser.open(fields);
    await this.deliver(events);
    const page = this.graph.pageByTabId(events[0].tabId);
    if (page.visible) this.model.countVisit(page);
    if (flags || tally) this.say(page, flags ?? ['used'], tally);
    if (megabytes) await this.measure(page, megabytes);
    return page;
  }

  /** The page's main frame reports these flags and counts, now and whenever it is asked. */
  say(page, flags, counts) {
    const tally = { ...NO_TALLY, ...counts };
    Object.assign(this.pages.of(page), { flags, tally });
    this.reports.record(page.mainFrame, { flags, details: {}, tally, unheld: [] }, flags);
  }

  /** Gives the page's process a measured size. */
  measure(page, megabytes) {
    this.graph.set(page.mainFrame.process, { measuredBytes: megabytes * MB });
    return this.attribution.update();
  }

  update(page, fields) {
    return this.deliver(this.browser.update(page.tabId, fields));
  }

  /** Shows the page, for a visit that lasts unless it is brief. */
  async activate(page, { isBrief = false } = {}) {
    const wasVisible = page.visible;
    await this.deliver(this.browser.activate(page.tabId));
    if (!wasVisible && !isBrief) this.model.countVisit(page);
  }

  set(patch) {
    this.settings = { ...this.settings, ...patch };
  }

  /** Resolves as `work` does, moving the clock on to the next deadline whenever nothing else can happen. */
  async finish(work) {
    const WAITING = Symbol();
    for (;;) {
      const result = await Promise.race([work, nextTurn(WAITING)]);
      if (result !== WAITING) return result;
      if (this.#timers.size > 0) this.#moveTo(this.#nextTimerAt());
    }
  }

  /** Resolves once the pages that the decision asked have answered too. */
  async decide() {
    const dueAt = await this.finish(this.runner.run());
    await nextTurn();
    return dueAt;
  }

  /**
   * Moves the clock on, running the policies as the scheduler would: after a change, and when they ask.
   * Resolves with when they next want to run.
   */
  async advance(ms) {
    const end = this.time + ms;
    for (let repeats = 0; ; ) {
      this.#hasChanged = false;
      const dueAt = await this.decide();
      const next = this.#hasChanged ? this.time : Math.min(dueAt, this.#nextTimerAt());
      if (next > Math.max(end, this.time)) {
        this.time = Math.max(end, this.time);
        return next;
      }
      repeats = next > this.time ? 0 : repeats + 1;
      if (repeats > MOST_RUNS_AT_ONE_TIME) throw new Error('A policy asks to be run again for ever.');
      if (this.#moveTo(next)) await nextTurn();
    }
  }

  #nextTimerAt() {
    return Math.min(...[...this.#timers].map(({ at }) => at));
  }

  /** Returns whether a timer ran. */
  #moveTo(time) {
    this.time = Math.max(time, this.time);
    const due = [...this.#timers].filter(({ at }) => at <= this.time);
    for (const timer of due) if (this.#timers.delete(timer)) timer.action();
    return due.length > 0;
  }

  reasons(page, trigger = 'timer') {
    return this.eligibility.outlook(page, trigger).reasons;
  }
}
