// The composition root. Listeners register in the worker's first turn; the rest is built when first needed.

import { Attribution, costDescriber } from './aggregators/attribution';
import {
  footprintProvider,
  otherProcessesProvider,
  ownStoresProvider,
  partProviders,
} from './aggregators/dump-providers';
import { aggregatePageFlags } from './aggregators/page-flags';
import { aggregatePriority, priorityDescriber } from './aggregators/priority';
import { DiscardLog, LOG_FORMAT } from './decorators/discard-log';
import { decorateWorkers } from './decorators/frame-samples';
import { PageHistory } from './decorators/page-history';
import { isOverdue, PageInspector, reportDescriber } from './decorators/page-inspector';
import { decoratePageLiveState, liveStateDescriber } from './decorators/page-live-state';
import { MEASUREMENTS_FORMAT, type ProcessesApi, ProcessMetrics } from './decorators/process-metrics';
import { decorateSurroundings } from './decorators/surroundings';
import { pressureLevel, SystemState, systemDescriber } from './decorators/system-state';
import { listenToTabs } from './embedder/browser-events';
import { chromeSource } from './embedder/browser-source';
import { chromeFrameScripts } from './embedder/frame-scripts';
import { listenForPostResults } from './embedder/post-results';
import { Registry } from './embedder/registry';
import { readSurroundings } from './embedder/surroundings';
import { structureDescriber } from './graph/describers';
import type { PageLiveState, PageNode } from './graph/nodes';
import { WritableGraph } from './graph/private/writable-graph';
import { TabDiscard } from './mechanisms/tab-discard';
import { moveFocusFrom } from './mechanisms/tab-focus';
import { TabShield } from './mechanisms/tab-shield';
import { DUE_ALARM, ensureHeartbeat, WakeUps } from './mechanisms/wake-ups';
import { DumpManager } from './memory/dump-manager';
import { Discarder } from './policies/discarder';
import { Eligibility } from './policies/eligibility';
import { ExplicitDiscards } from './policies/explicit-discards';
import { PolicyRunner } from './policies/policy-runner';
import { PRESSURE_FORMAT, PressurePolicy } from './policies/pressure-policy';
import { PROTECTIONS } from './policies/protections/all-protections';
import { ShieldPolicy } from './policies/shield-policy';
import { TimerPolicy } from './policies/timer-policy';
import { agentService } from './services/agent-service';
import { Broker, clientKind, type Implementation, noArgs } from './services/broker';
import { graphService } from './services/graph-service';
import type { Services } from './services/interfaces';
import { LiveFeed } from './services/live-feed';
import { memoryService } from './services/memory-service';
import { Presenter } from './services/presenter';
import { LIVE_PORT } from './services/protocol';
import { settingsService } from './services/settings-service';
import { tabsService } from './services/tabs-service';
import { SettingsStore } from './settings/settings-store';
import { Store } from './storage/store';
import { loadValue } from './storage/stored-value';
import { NEVER, SECOND } from './time/clock';
import { Pulse } from './time/pulse';
import { throttle } from './time/throttle';

const report = (error: unknown) => console.error(error);
const session = new Store(chrome.storage.session, 50);
const local = new Store(chrome.storage.local, SECOND);
const pulseLoaded = Pulse.load(session, local, Date.now);

async function assemble() {
  const pulse = await pulseLoaded;
  const { clock } = pulse;
  const graph = new WritableGraph(report);
  const settings = new SettingsStore(chrome.storage.local, chrome.storage.managed);
  const history = new PageHistory(graph, clock, { session, local }, pulse.state.runStartedAt);
  const [logEntries, measurements, pressureEpisode] = await Promise.all([
    loadValue(local, 'log', LOG_FORMAT, []),
    loadValue(session, 'measurements', MEASUREMENTS_FORMAT, []),
    loadValue(session, 'pressure', PRESSURE_FORMAT, null),
    settings.load(),
    history.load(),
  ]);

  // Embedder and decorators
  const registry = new Registry(graph, chromeSource, history.recall);
  decoratePageLiveState(graph, clock);
  aggregatePageFlags(graph);
  const inspector = new PageInspector(graph, clock, chromeFrameScripts);
  const log = new DiscardLog(graph, logEntries, Date.now);
  const { processes } = chrome as { processes?: ProcessesApi };
  const metrics = processes && new ProcessMetrics(graph, processes, measurements);
  decorateWorkers(graph);
  aggregatePriority(graph);
  const dumps = new DumpManager();
  const ownStores = {
    session: () => chrome.storage.session.getBytesInUse(),
    local: () => chrome.storage.local.getBytesInUse(),
  };
  const otherProcesses = otherProcessesProvider(graph, measurements.get);
  for (const provider of [
    footprintProvider(graph),
    ...partProviders(graph),
    otherProcesses,
    ownStoresProvider(ownStores),
  ])
    dumps.register(provider);
  const attribution = new Attribution(
    graph,
    dumps,
    throttle(() => void attribution.update().catch(report), 100),
  );
  const applySurroundings = decorateSurroundings(graph);
  async function senseSurroundings(): Promise<void> {
    const surroundings = await readSurroundings();
    applySurroundings(surroundings);
    if (JSON.stringify(surroundings) !== pulse.state.surroundings)
      pulse.save({ surroundings: JSON.stringify(surroundings) });
  }
  const systemSource = { memory: () => chrome.system.memory.getInfo(), cpu: () => chrome.system.cpu.getInfo() };
  const system = new SystemState(graph, clock, systemSource, () => settings.current.keepFreeMB);

  // Mechanisms
  const reread = (tabId: number) => registry.refresh(tabId);
  async function setAndSave(page: PageNode, values: Partial<PageLiveState>): Promise<void> {
    graph.set(page, values);
    await Promise.all([session.flush(), local.flush()]);
  }
  const shield = new TabShield(graph, { reread, save: (page, shielded) => setAndSave(page, { shielded }) });
  const tabDiscard = new TabDiscard(graph, {
    async refresh(page) {
      await reread(page.tabId);
      await Promise.all([inspector.inspect(page), senseSurroundings()]);
      await attribution.update();
      await reread(page.tabId);
    },
    save: () => session.flush(),
    discarded: (oldTabId, tabId) =>
      registry.handle(oldTabId === tabId ? { kind: 'changed', tabId } : { kind: 'replaced', tabId, oldTabId }),
  });

  // Policies
  const context = { graph, clock, settings: () => settings.current };
  const eligibility = new Eligibility(context, PROTECTIONS);
  const discarder = new Discarder(eligibility, tabDiscard, log);
  const timer = new TimerPolicy(context, eligibility, discarder);
  const pressure = new PressurePolicy(context, eligibility, discarder, () => system.sampleMemory(), pressureEpisode);
  const runner = new PolicyRunner([new ShieldPolicy(context, eligibility, shield), pressure, timer], report);
  const discards = new ExplicitDiscards(eligibility, discarder, moveFocusFrom);

  // Services
  const status = () => ({ pressureStatus: pressure.status, storageProblem: local.problem ?? session.problem });
  const presenter = new Presenter({ clock, eligibility, timer, status, canMeasure: Boolean(metrics) });
  const describers = [
    structureDescriber,
    costDescriber,
    liveStateDescriber(clock),
    priorityDescriber,
    reportDescriber,
    systemDescriber,
  ];
  /** Reads the browser afresh, and the pages that have not been asked for `maxAge`. */
  async function refresh(maxAge = 0): Promise<void> {
    await Promise.all([registry.rescan(), senseSurroundings()]);
    const isStale = (page: PageNode) => clock.now() - page.inspectedAt >= (page.visible ? maxAge / 5 : maxAge);
    await Promise.all([inspector.inspectAll(isStale), maxAge === 0 && metrics?.measure()]);
    await attribution.update();
  }
  const services: { [Name in keyof Services]: Implementation<Services[Name]> } = {
    settings: settingsService(settings),
    tabs: tabsService({
      graph,
      presenter,
      discards,
      refresh,
      keep: (page, keptByUser) => setAndSave(page, { keptByUser }),
    }),
    graph: graphService(graph, describers, refresh),
    memory: memoryService(graph, dumps, refresh),
    activity: { log: { args: noArgs, run: () => log.list() }, clear: { args: noArgs, run: () => log.clear() } },
  };
  const agent = agentService({ graph, inspector, reread, save: () => session.flush() });
  const broker = new Broker(chrome.runtime.id, { page: services, agent: { agent } }, report);
  const feed = new LiveFeed(graph, presenter, () => {
    const sample = () =>
      void Promise.all([refresh(20 * SECOND), system.sampleMemory(), system.sampleCpu()]).catch(report);
    const interval = setInterval(sample, 2 * SECOND);
    sample();
    const stopMeasuring = metrics?.watch();
    return () => {
      clearInterval(interval);
      stopMeasuring?.();
    };
  });

  async function decide(): Promise<void> {
    await senseSurroundings();
    const dueAt = await runner.run();
    pulse.save({ dueAt: dueAt === NEVER ? null : dueAt, keepFreeBytes: graph.system.keepFreeBytes });
    wakeUps.wakeAt(dueAt);
    feed.changed();
  }
  const throttledDecide = throttle(() => void decide(), 100);
  function decideSoon(): void {
    // Should the worker be stopped first, the next heartbeat will find a decision due.
    if (pulse.state.dueAt !== 0) pulse.save({ dueAt: 0 });
    throttledDecide();
  }
  const wakeUps = new WakeUps(clock, decideSoon);

  await Promise.all([registry.rescan(), system.sampleMemory()]);
  await attribution.update();
  const measureSoon = throttle(() => void metrics?.measure(), 5 * SECOND);
  graph.observe('frame', { changed: (_, previous) => 'sample' in previous && measureSoon() });
  graph.observe('page', { added: decideSoon, changed: decideSoon, removed: decideSoon });
  graph.observe('system', { changed: (_, previous) => 'pressure' in previous && decideSoon() });
  settings.onChange(() => void system.sampleMemory().then(decideSoon));
  decideSoon();
  const inspectUnknown = () => inspector.inspectAll((page) => !page.flagsKnown);
  void inspector.inspectAll(isOverdue);
  async function notePostResult(tabId: number, postDocumentId: string): Promise<void> {
    await reread(tabId);
    const page = graph.pageByTabId(tabId);
    if (page) await setAndSave(page, { postDocumentId });
  }
  return { inspectUnknown, notePostResult, registry, settings, broker, feed, decideSoon };
}

type Headroom = Awaited<ReturnType<typeof assemble>>;
let assembled: Promise<Headroom> | undefined;

function withHeadroom(action: (headroom: Headroom) => unknown): void {
  assembled ??= assemble();
  assembled.then(action).catch(report);
}

/** Most wake-ups find memory ample and nothing due, and end here without building the graph. */
async function onAlarm({ name }: chrome.alarms.Alarm): Promise<void> {
  const [pulse, memory, surroundings] = await Promise.all([
    pulseLoaded,
    chrome.system.memory.getInfo(),
    readSurroundings(),
  ]);
  const { dueAt, keepFreeBytes } = pulse.state;
  const isDue = name === DUE_ALARM || (dueAt !== null && dueAt <= pulse.clock.now());
  const isTight = ['near', 'low'].includes(pressureLevel(memory.availableCapacity, keepFreeBytes));
  if (isDue || isTight || JSON.stringify(surroundings) !== pulse.state.surroundings)
    withHeadroom(({ decideSoon }) => decideSoon());
  pulse.save();
}

listenToTabs((event) => withHeadroom(({ registry }) => registry.handle(event)));
listenForPostResults((tabId, documentId) => withHeadroom(({ notePostResult }) => notePostResult(tabId, documentId)));
chrome.permissions.onAdded.addListener(() => withHeadroom(({ inspectUnknown }) => inspectUnknown()));
chrome.alarms.onAlarm.addListener((alarm) => void onAlarm(alarm).catch(report));
chrome.runtime.onInstalled.addListener(() => withHeadroom(({ decideSoon }) => decideSoon()));
chrome.runtime.onStartup.addListener(() => withHeadroom(({ decideSoon }) => decideSoon()));
chrome.storage.managed.onChanged.addListener(() => withHeadroom(({ settings }) => settings.load()));
chrome.runtime.onMessage.addListener((message, sender, reply) => {
  withHeadroom(async ({ broker, registry }) => {
    await registry.settled();
    reply(await broker.handle(message, sender));
  });
  return true;
});
chrome.runtime.onConnect.addListener((port) => {
  const granted = port.name === LIVE_PORT && clientKind(port.sender ?? {}, chrome.runtime.id) === 'page';
  if (granted) withHeadroom(({ feed }) => feed.add(port));
  else port.disconnect();
});
ensureHeartbeat().catch(report);
