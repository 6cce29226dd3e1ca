import { CLOSED_TABS_FORMAT, Tidier } from '../commands/tidier';
import { buildToolbar } from '../commands/toolbar';
import { isPageOpen } from '../embedder/own-pages';
import { isUnread } from '../graph/page-queries';
import type { MemoryTimeline } from '../history/memory-timeline';
import { Decisions } from '../lifecycle/decisions';
import { firstScan } from '../lifecycle/first-scan';
import { startRun } from '../lifecycle/new-run';
import { OneOffEvents } from '../lifecycle/one-off-events';
import type { RunState } from '../lifecycle/run-state';
import { TaskRunner } from '../lifecycle/task-runner';
import { holdUpdate } from '../lifecycle/update-hold';
import { registerPageScripts } from '../mechanisms/page-scripts';
import { ownStoresProvider } from '../memory/dump-providers';
import { SettingsStore } from '../settings/settings-store';
import { matchPatternsFor } from '../settings/site-list';
import type { Store } from '../storage/store';
import { loadValue } from '../storage/stored-value';
import { MINUTE } from '../time/clock';
import { chromeEnvironment } from './chrome-environment';
import { buildInspection } from './inspection';
import { buildModel } from './model';
import { buildPolicies } from './policies';
import { buildProfiler } from './profiler';
import { buildServices } from './services';
import { tasksInOrder } from './tasks';

/** What the worker has even when it wakes only for a heartbeat. */
interface Foundations {
  runState: RunState;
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
  const { runState, timeline, decideSoon, listenToWindows, onError } = foundations;
  const { storage, runtime } = chrome;
  const { clock } = runState;
  const settings = new SettingsStore(storage.local, storage.managed, clock);
  const environment = chromeEnvironment(foundations, settings);
  const [model] = await Promise.all([buildModel(environment), settings.load()]);
  const { graph, registry, attribution, dumps, history, typedText, pauseUntil, save } = model;
  dumps.register(
    ownStoresProvider({ session: () => storage.session.getBytesInUse(), local: () => storage.local.getBytesInUse() }),
  );
  const inspection = await buildInspection(environment, model);
  const { sampler, inspector, reports } = inspection;
  const [profiler, policies, closed] = await Promise.all([
    buildProfiler(environment, model, sampler),
    buildPolicies(environment, model, sampler),
    loadValue(environment.session, 'closedTabs', CLOSED_TABS_FORMAT, []),
  ]);
  // The profiler's tasks only observe, and can take seconds, so they come last.
  const tasks = [...tasksInOrder(environment, model, inspection, policies), profiler.recorder, profiler.investigator];
  const runner = new TaskRunner(tasks, clock, onError);
  const commandParts = { graph, registry, typedText, discards: policies.discards, settings, save };
  const toolbar = buildToolbar({ ...commandParts, clock });
  const tidier = new Tidier({ ...commandParts, closed });
  const { broker, feed } = buildServices({
    environment,
    model,
    inspection,
    policies,
    profiler,
    settings,
    runState,
    toolbar,
    tidier,
    timeline,
    decideSoon,
  });

  const registerScripts = () => registerPageScripts(matchPatternsFor(settings.current.ignoreSites)).catch(onError);
  settings.onChange(registerScripts);
  settings.onChange(() => typedText.run());
  settings.onChange(() => policies.recentTabs.run());
  settings.onChange(() => inspector.renewTerms());
  settings.onChange(() => Promise.all([sampler.sampleSystemMemory(), sampler.sampleSurroundings()]).then(decideSoon));

  await firstScan(registry, sampler);
  const isNewRun = !runState.current.isSetUp;
  if (isNewRun) profiler.profiles.series.upgrade().catch(onError);
  await Promise.all([
    attribution.update(),
    startRun(runState, { graph, history, local: environment.local, pauseUntil, registerScripts }),
  ]);
  await settings.finishEdit(async () => isNewRun || !(await isPageOpen('options')));
  performance.mark('graph-complete');

  const decisions = new Decisions({
    graph,
    registry,
    runState,
    timeline,
    settings,
    listenToWindows,
    wallTime: environment.wallTime,
    recentSurroundings: () => sampler.recentSurroundings(),
    runTasks: () => runner.run(),
    afterDecision() {
      toolbar.updateBadge();
      feed.changed();
    },
    onChange: decideSoon,
  });
  // Pages that were open before this run began may lack the scripts, which a probe installs.
  if (clock.now() - runState.current.runStartedAt < MINUTE)
    void inspector.inspectEach([...graph.nodes('page')].filter(isUnread), 'routine');
  decideSoon();

  return Object.assign(decisions, {
    registry,
    sampler,
    settings,
    broker,
    feed,
    toolbar,
    events: new OneOffEvents({
      graph,
      registry,
      reports,
      sampler,
      history,
      countVisit: model.countVisit,
      links: policies.unloadedLinks,
      save,
    }),
    holdUpdate: () => holdUpdate(clock, () => typedText.isHolding() || tidier.closedCount > 0, runtime.getPlatformInfo),
  });
}

export type Headroom = Awaited<ReturnType<typeof startHeadroom>>;
