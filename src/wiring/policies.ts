import { Discarder } from '../policies/discarding/discarder';
import { Reclaimer } from '../policies/discarding/reclaimer';
import { FreezePolicy } from '../policies/freezing/freeze-policy';
import { Freezer } from '../policies/freezing/freezer';
import { EMPTY_QUEUE, LOAD_QUEUE_FORMAT, LoadQueue } from '../policies/loading/load-queue';
import { MutePolicy } from '../policies/loading/mute-policy';
import { RestoredWindowPolicy } from '../policies/loading/restored-window-policy';
import type { PolicyContext, Sensors } from '../policies/policy';
import { PROTECTIONS } from '../policies/protections/all-protections';
import { Eligibility } from '../policies/protections/eligibility';
import { RecentTabsPolicy } from '../policies/protections/recent-tabs';
import { ShieldPolicy } from '../policies/protections/shield-policy';
import { Ranking } from '../policies/ranking/ranking';
import { BudgetPolicy } from '../policies/triggers/budget-policy';
import { ExplicitDiscards } from '../policies/triggers/explicit-discards';
import { PRESSURE_FORMAT, PressurePolicy } from '../policies/triggers/pressure-policy';
import { StartupPolicy } from '../policies/triggers/startup-policy';
import { TimerPolicy } from '../policies/triggers/timer-policy';
import { UnloadedLinkPolicy } from '../policies/triggers/unloaded-links';
import { loadValue } from '../storage/stored-value';
import type { Environment } from './environment';
import type { Model } from './model';

export async function buildPolicies(environment: Environment, model: Model, sensors: Sensors) {
  const { clock, session, settings, settingsProblem, mechanisms, runStartedAt } = environment;
  const { graph, save, scenarios, revisits, log, typedText } = model;
  const context: PolicyContext = { graph, clock, settings, settingsProblem, save };
  const [episode, queue] = await Promise.all([
    loadValue(session, 'pressure', PRESSURE_FORMAT, null),
    loadValue(session, 'loadQueue', LOAD_QUEUE_FORMAT, EMPTY_QUEUE),
  ]);
  const eligibility = new Eligibility(context, PROTECTIONS);
  const ranking = new Ranking(revisits);
  const freezer = mechanisms.setFrozen && new Freezer(context, sensors, mechanisms.setFrozen);
  const discarder = new Discarder(context, eligibility, sensors, mechanisms, log, typedText, freezer);
  const reclaimer = new Reclaimer(context, eligibility, ranking, discarder);
  const loadQueue = new LoadQueue(context, ranking, sensors, mechanisms, queue, scenarios.deferWhileBusy());

  return {
    context,
    eligibility,
    ranking,
    discarder,
    reclaimer,
    freezer,
    loadQueue,
    discards: new ExplicitDiscards(eligibility, discarder, sensors, mechanisms),
    shield: new ShieldPolicy(context, eligibility, sensors, mechanisms),
    mutes: new MutePolicy(context, sensors, mechanisms),
    pressure: new PressurePolicy(context, reclaimer, sensors, episode),
    budget: new BudgetPolicy(context, reclaimer, sensors),
    startup: new StartupPolicy(context, discarder, runStartedAt),
    restoredWindows: new RestoredWindowPolicy(context, loadQueue),
    unloadedLinks: new UnloadedLinkPolicy(context, discarder),
    recentTabs: new RecentTabsPolicy(context),
    timer: new TimerPolicy(context, eligibility, ranking, discarder, sensors, scenarios.deferWhileBusy()),
    freeze: freezer && new FreezePolicy(context, eligibility, sensors, freezer, scenarios.deferWhileBusy()),
  };
}

export type Policies = Awaited<ReturnType<typeof buildPolicies>>;
