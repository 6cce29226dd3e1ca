import type { PageNode } from '../../graph/nodes';
import { MB } from '../../memory/units';
import { MINUTE, NEVER, SECOND } from '../../time/clock';
import type { Reclaimer } from '../discarding/reclaimer';
import type { Policy, PolicyContext, Sensors } from '../policy';

export type BudgetStatus = 'within' | 'reclaiming' | 'only-protected-left';

/** A tab can grow without an event, so with a budget set the oldest figures are renewed this often. */
const POLL = MINUTE;
const AFTER_A_STEP = SECOND;
const MOST_PROCESSES_A_STEP = 5;

/** Taking a tab of unknown size would not bring the total down. */
const isCounted = (page: PageNode) => Boolean(page.memoryBytes);

/** Discards just enough to keep all tabs together within `tabBudgetMB`. */
export class BudgetPolicy implements Policy {
  status: BudgetStatus = 'within';
  #nextPoll = 0;

  constructor(
    private readonly context: PolicyContext,
    private readonly reclaimer: Reclaimer,
    private readonly sensors: Sensors,
  ) {}

  async run(): Promise<number> {
    const { clock, settings } = this.context;
    const isOn = settings().tabBudgetMB > 0;
    if (isOn && clock.now() >= this.#nextPoll) {
      await this.sensors.sampleStalePages();
      this.#nextPoll = clock.now() + POLL;
    }
    // The choice is made on fresh figures, but they are not worth fetching if there is nothing to choose.
    if (this.#plan().length > 0) await this.sensors.sampleAllPages();
    const plan = this.#plan();
    await this.reclaimer.carryOut(plan.slice(0, MOST_PROCESSES_A_STEP), 'budget', () => this.#excess() > 0);

    if (this.#excess() <= 0) {
      this.status = 'within';
      return isOn ? this.#nextPoll : NEVER;
    }
    this.status = plan.length > 0 ? 'reclaiming' : 'only-protected-left';
    if (plan.length > 0) return clock.now() + (plan.length > MOST_PROCESSES_A_STEP ? 0 : AFTER_A_STEP);
    return Math.min(this.#nextPoll, this.reclaimer.firstEligibleAt('budget', isCounted));
  }

  #excess(): number {
    const { tabBudgetMB } = this.context.settings();
    return tabBudgetMB > 0 ? this.context.graph.system.tabBytes - tabBudgetMB * MB : 0;
  }

  #plan() {
    return this.#excess() > 0 ? this.reclaimer.plan(this.#excess(), 'budget', { among: isCounted }) : [];
  }
}
