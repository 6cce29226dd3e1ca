import { costDescriber } from '../aggregators/attribution';
import { priorityDescriber } from '../aggregators/priority';
import type { BrowserToolbar } from '../commands/toolbar';
import { liveStateDescriber } from '../decorators/page-live-state';
import { systemDescriber } from '../decorators/system-state';
import { structureDescriber } from '../graph/describers';
import type { MemoryTimeline } from '../history/memory-timeline';
import { reportDescriber } from '../inspection/frame-reports';
import type { Investigator } from '../investigation/investigator';
import type { Pulse } from '../lifecycle/pulse';
import { MB } from '../memory/units';
import { decidingRule } from '../policies/work-verdict';
import { activityService } from '../services/activity-service';
import { agentService } from '../services/agent-service';
import { Broker, type Implementation } from '../services/broker';
import { controlService } from '../services/control-service';
import { graphService } from '../services/graph-service';
import type { Services } from '../services/interfaces';
import { LiveFeed } from '../services/live-feed';
import type { Profiles } from '../services/live-profiles';
import { memoryService } from '../services/memory-service';
import { Presenter } from '../services/presenter';
import { profilesService } from '../services/profiles-service';
import { scenarioService } from '../services/scenario-service';
import { settingsService } from '../services/settings-service';
import { switchingService } from '../services/switching-service';
import { tabsService } from '../services/tabs-service';
import type { SettingsStore } from '../settings/settings-store';
import type { Inspection } from './inspection';
import type { Model } from './model';
import type { Policies } from './policies';

export interface Parts {
  model: Model;
  inspection: Inspection;
  policies: Policies;
  settings: SettingsStore;
  pulse: Pulse;
  toolbar: BrowserToolbar;
  timeline: MemoryTimeline;
  profiles: Profiles;
  investigator: Investigator;
  decideSoon(): void;
}

export function buildServices({
  model,
  inspection: { sampler, inspector, reports },
  policies,
  settings,
  pulse: { clock },
  toolbar,
  timeline,
  profiles,
  investigator,
  decideSoon,
}: Parts) {
  const { graph, log, session, local, typedText } = model;
  const refresh = () => sampler.refreshEverything();
  const presenter = new Presenter({
    ...policies,
    graph,
    clock,
    typedText,
    canMeasure: Boolean(model.processes),
    ruleOf: (page) => decidingRule(page, model),
    status: () => ({
      pressureStatus: policies.pressure.status,
      budgetStatus: policies.budget.status,
      budgetBytes: settings.current.tabBudgetMB * MB,
      canFreeze: Boolean(policies.freezer),
      settingsProblem: settings.problem,
      storageProblem: local.problem ?? session.problem,
    }),
  });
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
      ...policies,
      graph,
      presenter,
      typedText,
      reports,
      noteTextSeen: toolbar.noteTextSeen,
      refresh,
      decideSoon,
      save: model.save,
    }),
    graph: graphService(graph, describers, refresh),
    memory: memoryService(graph, model.dumps, refresh),
    control: controlService({ clock, pauseUntil: model.pauseUntil, takeNotice: toolbar.takeNotice }),
    profiles: profilesService({ ...profiles, graph, investigator, refresh, decideSoon }),
    switching: switchingService(graph, policies.discards),
    activity: activityService(timeline, log, model.revisits, policies.allowance, model.history, model.save),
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
    broker: new Broker(chrome.runtime.id, { page: services, agent: { agent } }, model.onError),
    feed: new LiveFeed(graph, presenter, () => sampler.watch()),
  };
}
