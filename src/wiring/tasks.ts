import { decorateBattery } from '../decorators/battery';
import { BatteryWatch } from '../inspection/battery-watch';
import { FirstLooks } from '../inspection/first-looks';
import { GrowthWatch } from '../inspection/growth-watch';
import type { Task } from '../time/task';
import type { Environment } from './environment';
import type { Inspection } from './inspection';
import type { Model } from './model';
import type { Policies } from './policies';

/** What a decision consists of. Each task waits for those before it, and sees what they have done. */
export function tasksInOrder(
  environment: Environment,
  model: Model,
  { sampler, inspector }: Inspection,
  policies: Policies,
): Task[] {
  const { clock, settings, scripts } = environment;
  const { graph, scenarios } = model;
  return [
    // Bookkeeping calls no page, and the ranking reads the habits that it brings up to date.
    model.revisits,
    model.history,
    model.typedText,

    // Memory Saver may take a tab with work at any moment, so nothing slow comes before the shield.
    policies.shield,
    policies.mutes,
    // Low memory is the most urgent reason to discard, and what it frees counts towards the budget.
    policies.pressure,
    policies.budget,
    policies.startup,
    policies.restoredWindows,
    policies.unloadedLinks,
    // The timer's delay depends on the room that is left by now, and on the battery. It spares the last seen of what is left.
    model.systemState,
    new BatteryWatch({ graph, clock, settings }, scripts, decorateBattery(graph)),
    policies.recentTabs,
    policies.timer,
    // Tabs are loaded once room has been made, and only those that stay are worth freezing or watching.
    policies.loadQueue,
    policies.freeze,
    new FirstLooks({ graph, clock, settings }, inspector),
    new GrowthWatch({ graph, clock, settings }, sampler, scenarios.deferWhileBusy()),
  ].filter((task) => task !== undefined);
}
