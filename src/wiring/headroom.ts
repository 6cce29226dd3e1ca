import { openedBy } from '../aggregators/related-pages';
import { buildToolbar } from '../commands/toolbar';
import { noteDownload } from '../decorators/downloads';
import { noteCommit, noteResponse, noteUnheardPost } from '../decorators/post-results';
import { chromeSource } from '../embedder/browser-source';
import { readSurroundings } from '../embedder/surroundings';
import type { PageNode } from '../graph/nodes';
import type { MemoryTimeline } from '../history/memory-timeline';
import { chromeFrameScripts } from '../inspection/frame-scripts';
import { isOverdue } from '../inspection/page-inspector';
import type { ProcessesApi } from '../inspection/process-metrics';
import { Investigator } from '../investigation/investigator';
import { Decisions } from '../lifecycle/decisions';
import { startRun } from '../lifecycle/new-run';
import type { Pulse } from '../lifecycle/pulse';
import { holdUpdate } from '../lifecycle/update-hold';
import { registerPageScripts } from '../mechanisms/page-scripts';
import * as tabActions from '../mechanisms/tab-actions';
import { ownStoresProvider } from '../memory/dump-providers';
import { buildProfiles } from '../services/live-profiles';
import { surroundingsWanted } from '../settings/schema';
import { SettingsStore } from '../settings/settings-store';
import { matchPatternsFor } from '../settings/site-list';
import type { Store } from '../storage/store';
import { buildInspection } from './inspection';
import { buildModel } from './model';
import { buildPolicies } from './policies';
import { buildServices } from './services';

/** What the worker has even when it wakes only for a heartbeat. */
interface Foundations {
  pulse: Pulse;
  timeline: MemoryTimeline;
  session: Store;
  local: Store;
  typedAt(): number;
  decideSoon(): void;
  listenToWindows(listening: boolean): void;
  onError(error: unknown): void;
}

/** Builds the whole of Headroom on the real browser, and scans it. */
export async function startHeadroom(foundations: Foundations) {
  const { pulse, timeline, decideSoon, listenToWindows, onError } = foundations;
  const { processes, storage } = chrome as typeof chrome & { processes?: ProcessesApi };
  const settings = new SettingsStore(storage.local, storage.managed);
  const [model] = await Promise.all([
    buildModel({
      ...foundations,
      processes,
      readSurroundings: () => readSurroundings(surroundingsWanted(settings.current)),
      clock: pulse.clock,
      wallTime: Date.now,
      runStartedAt: pulse.state.runStartedAt,
      tabs: chromeSource,
      scripts: chromeFrameScripts,
      system: { memory: () => chrome.system.memory.getInfo(), cpu: () => chrome.system.cpu.getInfo() },
      mechanisms: { ...tabActions, setFrozen: chrome.debugger && tabActions.setFrozen },
      settings: () => settings.current,
      settingsProblem: () => settings.problem,
    }),
    settings.load(),
  ]);
  const { graph, registry } = model;
  model.dumps.register(
    ownStoresProvider({ session: () => storage.session.getBytesInUse(), local: () => storage.local.getBytesInUse() }),
  );
  const inspection = await buildInspection(model);
  const { sampler, inspector, reports } = inspection;
  const profiles = await buildProfiles(model, sampler);
  const investigator = new Investigator({
    graph,
    clock: pulse.clock,
    wallTime: Date.now,
    save: model.save,
    debuggerApi: chrome.debugger,
  });
  const policies = await buildPolicies(model, sampler, [profiles.recorder, investigator]);
  const toolbar = buildToolbar(model, policies.discards, settings);
  const { broker, feed } = buildServices({
    ...foundations,
    model,
    inspection,
    policies,
    settings,
    toolbar,
    profiles,
    investigator,
  });
  const registerScripts = () => registerPageScripts(matchPatternsFor(settings.current.ignoreSites)).catch(onError);
  settings.onChange(registerScripts);
  settings.onChange(() => model.typedText.run());
  settings.onChange(() => inspector.renewTerms());
  settings.onChange(() => Promise.all([sampler.sampleSystemMemory(), sampler.sampleSurroundings()]).then(decideSoon));

  // Whether a page is visible depends on its window, so that is read first.
  await sampler.sampleSurroundings();
  await Promise.all([registry.rescan(), sampler.sampleSystemMemory()]);
  await Promise.all([model.attribution.update(), startRun(pulse, { ...model, registerScripts })]);
  performance.mark('graph-complete');

  const decisions = new Decisions({
    graph,
    registry,
    pulse,
    timeline,
    settings,
    listenToWindows,
    recentSurroundings: () => sampler.recentSurroundings(),
    runPolicies: () => policies.runner.run(),
    afterDecision: () => [toolbar.updateBadge(), feed.changed()],
    onChange: decideSoon,
  });
  void inspector.inspectAll(isOverdue, 'routine');
  decideSoon();

  // What these events say about a tab, no later reading could tell. Only a POST is worth a read and a write of its own.
  const noteLoad = (tabId: number, isPost: boolean, note: (page: PageNode) => void) =>
    isPost ? registry.withPage(tabId, note).then(model.save) : registry.withPage(tabId, note, 'skip');
  return Object.assign(decisions, {
    registry,
    settings,
    broker,
    feed,
    toolbar,
    noteCommit: (tabId: number, documentId: string, url: string, isPost: boolean) =>
      noteLoad(tabId, isPost, (page) => noteCommit(page, documentId, url, isPost)),
    noteResponse: (tabId: number, postedUrl: string | null) =>
      noteLoad(tabId, postedUrl !== null, (page) => noteResponse(page, postedUrl)),
    noteUnheardPost: (digest: number) =>
      registry
        .rescan()
        .then(() => noteUnheardPost(graph, digest))
        .then(model.save),
    noteOpener: (tabId: number, sourceTabId: number) =>
      registry.withPage(tabId, (page) =>
        openedBy.set(page, { openedById: graph.pageByTabId(sourceTabId)?.id ?? null, mayReachOpener: true }),
      ),
    noteDownload: (tabId: number) => registry.refresh(tabId).then(() => registry.withPage(tabId, noteDownload)),
    noteRequestsEnded: (documentId: string) => registry.settled().then(() => reports.noteRequestsEnded(documentId)),
    noteUpdateWaiting: () => holdUpdate(pulse.clock, () => model.typedText.isHolding(), chrome.runtime.getPlatformInfo),
    noteSurroundings: () => sampler.sampleSurroundings(),
    noteAccessGranted: () => [reports.forgetUnanswered(), sampler.sampleUnknownPages()],
  });
}

export type Headroom = Awaited<ReturnType<typeof startHeadroom>>;
