import { costDescriber } from '../aggregators/attribution';
import { priorityDescriber } from '../aggregators/priority';
import type { Tidier } from '../commands/tidier';
import type { BrowserToolbar } from '../commands/toolbar';
import { liveStateDescriber } from '../decorators/page-live-state';
import { systemDescriber } from '../decorators/system-state';
import { structureDescriber } from '../graph/describers';
import type { MemoryTimeline } from '../history/memory-timeline';
import { reportDescriber } from '../inspection/frame-reports';
import type { RunState } from '../lifecycle/run-state';
import { MB } from '../memory/units';
import { decidingRule, stakeOf } from '../policies/protections/work-verdict';
import { Broker, type Implementation } from '../services/broker';
import { activityService } from '../services/implementations/activity-service';
import { agentService } from '../services/implementations/agent-service';
import { controlService } from '../services/implementations/control-service';
import { graphService } from '../services/implementations/graph-service';
import { memoryService } from '../services/implementations/memory-service';
import { profilesService } from '../services/implementations/profiles-service';
import { scenarioService } from '../services/implementations/scenario-service';
import { settingsService } from '../services/implementations/settings-service';
import { switchingService } from '../services/implementations/switching-service';
import { tabsService } from '../services/implementations/tabs-service';
import { tidyService } from '../services/implementations/tidy-service';
import type { Services } from '../services/interfaces';
import { LiveFeed } from '../services/live/live-feed';
import { Presenter } from '../services/live/presenter';
import type { SettingsStore } from '../settings/settings-store';
import { typicalWait } from '../settings/typical-wait';
import { MINUTE } from '../time/clock';
import type { Environment } from './environment';
import type { Inspection } from './inspection';
import type { Model } from './model';
import type { Policies } from './policies';
import type { Profiler } from './profiler';

interface Parts {
  environment: Environment;
  model: Model;
  inspection: Inspection;
  policies: Policies;
  settings: SettingsStore;
  runState: RunState;
  toolbar: BrowserToolbar;
  tidier: Tidier;
  timeline: MemoryTimeline;
  profiler: Profiler;
  decideSoon(): void;
}

export function buildServices({
  environment: { session, local, processes, wallTime, onError },
  model,
  inspection: { sampler, inspector, reports },
  policies,
  settings,
  runState: { clock },
  toolbar,
  tidier,
  timeline,
  profiler: { profiles, recorder, investigator },
  decideSoon,
}: Parts) {
  const { graph, log, typedText } = model;
  const { eligibility, ranking, timer, discards, loadQueue, freezer } = policies;
  const refresh = () => sampler.refreshEverything();
  const presenter = new Presenter({
    eligibility,
    ranking,
    timer,
    graph,
    clock,
    typedText,
    canMeasure: Boolean(processes),
    stakeOf: (page) => stakeOf(page, policies.context),
    ruleOf: (page) => decidingRule(page, policies.context),
    status: () => ({
      pressureStatus: policies.pressure.status,
      budgetStatus: policies.budget.status,
      budgetBytes: settings.current.tabBudgetMB * MB,
      typicalWait: typicalWait(settings.current, graph.system),
      sparedMs: settings.current.protectRecentMinutes * MINUTE,
      abandonedWake: loadQueue.abandoned,
      canFreeze: Boolean(freezer),
      closedTabs: tidier.closedCount,
      settingsProblem: settings.problem,
      storageProblem: local.problem ?? session.problem,
    }),
  });
  const feed = new LiveFeed(graph, clock, presenter, () => sampler.watch());
  const describers = [
    costDescriber,
    liveStateDescriber(clock),
    reportDescriber,
    priorityDescriber,
    structureDescriber,
    systemDescriber,
  ];

  const services: { [Name in keyof Services]: Implementation<Services[Name]> } = {
    settings: settingsService(settings),
    tabs: tabsService({
      eligibility,
      discards,
      loadQueue,
      freezer,
      graph,
      presenter,
      typedText,
      reports,
      noteTextSeen: toolbar.noteTextSeen,
      refresh,
      decideSoon,
      save: model.save,
    }),
    tidy: tidyService(graph, tidier, () => feed.changed()),
    graph: graphService(graph, describers, refresh),
    memory: memoryService(graph, model.dumps, refresh, wallTime),
    control: controlService({ clock, pauseUntil: model.pauseUntil, takeNotice: toolbar.takeNotice }),
    profiles: profilesService({ graph, profiles, recorder, investigator, refresh, decideSoon }),
    switching: switchingService(graph, discards),
    activity: activityService(timeline, log, model.revisits, model.history, model.save),
    scenario: scenarioService(model.scenarios, () => sampler.sampleSurroundings()),
  };
  const agent = agentService({
    graph,
    inspector,
    reports,
    typedText,
    reread: (tabId) => model.registry.refresh(tabId),
  });

  return {
    broker: new Broker(chrome.runtime.id, { page: services, agent: { agent } }, onError),
    feed,
  };
}
