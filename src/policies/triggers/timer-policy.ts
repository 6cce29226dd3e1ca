import { ChangedPages } from '../../graph/changed-pages';
import type { PageNode } from '../../graph/nodes';
import { canBeAsked } from '../../graph/page-queries';
import { roomFactor } from '../../settings/typical-wait';
import { MINUTE, NEVER, SECOND } from '../../time/clock';
import type { Deferral } from '../../time/task';
import type { Discarder } from '../discarding/discarder';
import type { Policy, PolicyContext, Sensors } from '../policy';
import type { Eligibility } from '../protections/eligibility';
import { delayOf } from '../protections/page-settings';
import type { DelayCause, Ranking } from '../ranking/ranking';

/** Discards tabs that have been hidden for long enough, one a run. Between deadlines it looks only at pages that changed. */
export class TimerPolicy implements Policy {
  readonly #changed: ChangedPages;
  /** The pages whose time has come, in order. */
  readonly #due = new Set<PageNode>();
  #nextRun = 0;

  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly ranking: Ranking,
    private readonly discarder: Discarder,
    private readonly sensors: Sensors,
    private readonly deferral: Deferral,
  ) {
    this.#changed = new ChangedPages(context);
  }

  #roomFactor(): number {
    return roomFactor(this.context.settings(), this.context.graph.system.room);
  }

  #usualDelay(page: PageNode): number {
    const { discardAfterMinutes, adaptive } = this.context.settings();
    if (discardAfterMinutes === 0) return NEVER;
    const delay = discardAfterMinutes * MINUTE;
    return adaptive ? this.ranking.adaptiveDelay(page, delay, this.#roomFactor()) : delay;
  }

  delay(page: PageNode) {
    return delayOf(page, this.context, () => this.#usualDelay(page));
  }

  /** Why its usual delay is not the setting. */
  delayCause(page: PageNode): DelayCause | null {
    const { discardAfterMinutes, adaptive } = this.context.settings();
    if (!adaptive || discardAfterMinutes === 0) return null;
    return this.ranking.delayCause(page, discardAfterMinutes * MINUTE, this.#roomFactor());
  }

  /** How long the page may stay hidden. */
  delayFor(page: PageNode): number {
    return this.delay(page).ms;
  }

  /** When the page will go if nothing changes. */
  dueAt(page: PageNode): number {
    if (page.discarded || !this.context.graph.has(page)) return NEVER;
    return Math.max(page.visibilityChangedAt + this.delayFor(page), this.eligibility.outlook(page, 'timer').keptUntil);
  }

  async run(): Promise<number> {
    const { clock } = this.context;
    if (this.#nextRun <= clock.now()) {
      this.#changed.markAll();
      this.#nextRun = NEVER;
    }
    for (const page of this.#changed.take()) this.#schedule(page);
    const [page] = this.#due;
    if (!page) return this.#nextRun;
    const later = this.deferral.waitUntil();
    if (later !== null) return later;

    const isDue = () => this.dueAt(page) <= clock.now();
    if (!isDue() && this.#recheckAt(page) <= clock.now()) await this.sensors.refreshPage(page);
    if (isDue()) await this.discarder.discard(page, 'timer', isDue);
    this.#schedule(page);
    return this.#due.size > 0 ? clock.now() : this.#nextRun;
  }

  #schedule(page: PageNode): void {
    const at = Math.min(this.dueAt(page), this.#recheckAt(page));
    if (at <= this.context.clock.now()) this.#due.add(page);
    else {
      this.#due.delete(page);
      this.#nextRun = Math.min(this.#nextRun, at);
    }
  }

  /**
   * Work can end without an event. So an overdue page that is kept by its own report is probed again, ever more rarely.
   */
  #recheckAt(page: PageNode): number {
    if (page.visible || !canBeAsked(page)) return NEVER;
    if (page.flagsKnown && !this.eligibility.holdsWork(page) && !page.flags.includes('offline')) return NEVER;
    const hiddenAt = page.visibilityChangedAt;
    return Math.max(
      hiddenAt + this.delayFor(page),
      page.inspectedAt + Math.max(page.inspectedAt - hiddenAt, 2 * SECOND),
    );
  }
}
