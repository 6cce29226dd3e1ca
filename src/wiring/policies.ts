import { decorateBattery } from '../decorators/battery';
import { BatteryWatch } from '../inspection/battery-watch';
import { GrowthWatch } from '../inspection/growth-watch';
import type { Sampler } from '../inspection/sampler';
import { ALLOWANCE_FORMAT, Allowance } from '../policies/allowance';
import { BudgetPolicy } from '../policies/budget-policy';
import { Discarder } from '../policies/discarder';
import { Eligibility } from '../policies/eligibility';
import { ExplicitDiscards } from '../policies/explicit-discards';
import { FreezePolicy } from '../policies/freeze-policy';
import { Freezer } from '../policies/freezer';
import { EMPTY_QUEUE, LOAD_QUEUE_FORMAT, LoadQueue } from '../policies/load-queue';
import type { Policy } from '../policies/policy';
import { PolicyRunner } from '../policies/policy-runner';
import { PRESSURE_FORMAT, PressurePolicy } from '../policies/pressure-policy';
import { PROTECTIONS } from '../policies/protections/all-protections';
import { Ranking } from '../policies/ranking';
import { Reclaimer } from '../policies/reclaimer';
import { RestoredWindowPolicy } from '../policies/restored-window-policy';
import { ShieldPolicy } from '../policies/shield-policy';
import { StartupPolicy } from '../policies/startup-policy';
import { TimerPolicy } from '../policies/timer-policy';
import { UnloadedLinkPolicy } from '../policies/unloaded-links';
import { loadValue } from '../storage/stored-value';
import type { Model } from './model';

/** `others` run last. */
export async function buildPolicies(context: Model, sensors: Sampler, others: Policy[] = []) {
  const { session, local, mechanisms, scenarios } = context;
  const [episode, queue, account] = await Promise.all([
    loadValue(session, 'pressure', PRESSURE_FORMAT, null),
    loadValue(session, 'loadQueue', LOAD_QUEUE_FORMAT, EMPTY_QUEUE),
    loadValue(local, 'allowance', ALLOWANCE_FORMAT, null),
  ]);
  const eligibility = new Eligibility(context, PROTECTIONS);
  const ranking = new Ranking(context.revisits);
  const allowance = new Allowance(context, eligibility, account);
  const discarder = new Discarder(context, eligibility, sensors, mechanisms, context.log);
  const reclaimer = new Reclaimer(context, eligibility, ranking, discarder);
  const freezer = mechanisms.setFrozen && new Freezer(context, sensors, mechanisms.setFrozen);

  const pressure = new PressurePolicy(context, reclaimer, sensors, episode);
  const budget = new BudgetPolicy(context, reclaimer, sensors);
  const timer = new TimerPolicy(context, eligibility, ranking, allowance, discarder, sensors, scenarios.courtesy());
  const loadQueue = new LoadQueue(context, ranking, sensors, mechanisms, queue, scenarios.courtesy());
  const runner = new PolicyRunner(
    [
      context.revisits,
      context.history,
      context.typedText,
      new ShieldPolicy(context, eligibility, sensors, mechanisms),
      pressure,
      budget,
      new StartupPolicy(context, discarder, context.runStartedAt),
      new RestoredWindowPolicy(context, loadQueue),
      new UnloadedLinkPolicy(context, discarder),
      new BatteryWatch(context, context.scripts, decorateBattery(context.graph)),
      timer,
      loadQueue,
      ...(freezer ? [new FreezePolicy(context, eligibility, sensors, freezer, scenarios.courtesy())] : []),
      new GrowthWatch(context, sensors, scenarios.courtesy()),
      ...others,
    ],
    context.clock,
    context.onError,
  );

  return {
    eligibility,
    ranking,
    allowance,
    discarder,
    reclaimer,
    freezer,
    pressure,
    budget,
    timer,
    loadQueue,
    runner,
    discards: new ExplicitDiscards(eligibility, discarder, sensors, mechanisms),
  };
}

export type Policies = Awaited<ReturnType<typeof buildPolicies>>;
