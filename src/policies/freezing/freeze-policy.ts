import * as v from 'valibot';
import { ChangedPages } from '../../graph/changed-pages';
import type { PageNode } from '../../graph/nodes';
import { PageData } from '../../graph/page-data';
import { canBeAsked, runsInBackground } from '../../graph/page-queries';
import { MINUTE, NEVER, SECOND } from '../../time/clock';
import type { Deferral } from '../../time/task';
import type { Policy, PolicyContext, Sensors } from '../policy';
import type { Eligibility } from '../protections/eligibility';
import { type Freezer, lastFreeze } from './freezer';

/** Share of one core. */
const BUSY = 0.1;
const SHORTEST_HIDDEN = 5 * SECOND;
const LONGEST_GRACE = MINUTE;
const LONGEST_GAP = 2 * MINUTE;

const lastLook = new PageData({
  name: 'cpuLook',
  version: 1,
  lasts: 'run',
  fields: { at: v.fallback(v.number(), -1) },
});

/**
 * In a process that is visible, audible or loading, the load may be another page's. Only long tasks show that it is
 * this one's.
 */
function isBusy(page: PageNode, load: number | null): boolean {
  const ownLoad = [...page.frames].reduce((sum, frame) => sum + (frame.longTaskLoad ?? 0), 0);
  return (load ?? 0) >= BUSY && (runsInBackground(page) || ownLoad >= BUSY);
}

/**
 * Freezes hidden tabs that burn CPU, and thaws them once it no longer would. It looks soon after a tab is hidden, then
 * less and less often. A failure, as when another debugger holds the tab, is on record and so is not repeated.
 */
export class FreezePolicy implements Policy {
  readonly #changed: ChangedPages;
  readonly #frozen = new Set<PageNode>();

  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly sensors: Sensors,
    private readonly freezer: Freezer,
    private readonly deferral: Deferral,
  ) {
    this.#changed = new ChangedPages(context);
  }

  async run(): Promise<number> {
    const { graph, clock, settings } = this.context;
    await this.#thawSpared();
    if (!settings().freeze) return NEVER;

    const isWatched = (page: PageNode) => canBeAsked(page) && !lastFreeze.get(page).freezeTried;
    const watched = [...graph.nodes('page')].filter(isWatched);
    // A protection can lapse with no event to say so.
    const keptUntil = (page: PageNode) => this.eligibility.check(page, 'freeze').keptUntil;
    const nextLook = Math.min(...watched.map((page) => Math.max(this.#nextLookAt(page), keptUntil(page))));
    if (nextLook > clock.now()) return nextLook;
    const later = this.deferral.waitUntil();
    if (later !== null) return later;

    // Pages that are nearly due share this look, to save a wake-up.
    const now = clock.now();
    const due = watched
      .filter((page) => this.#allows(page) && this.#firstLookAt(page) <= now)
      .filter((page) => this.#nextLookAt(page) - now <= now - lastLook.get(page).at);
    for (const [page, load] of await this.sensors.sampleCpu(due)) {
      lastLook.set(page, { at: clock.now() });
      if (isBusy(page, load))
        await this.freezer.freeze(page, 'policy', () => this.#allows(page)).catch(() => undefined);
    }
    return clock.now();
  }

  async #thawSpared(): Promise<void> {
    const isOwn = (page: PageNode) => lastFreeze.get(page).freezeTried === 'policy' && this.context.graph.has(page);
    for (const page of this.#changed.take()) if (isOwn(page)) this.#frozen.add(page);
    for (const page of this.#frozen) {
      if (!isOwn(page)) this.#frozen.delete(page);
      else if (page.frozen && !this.#allows(page)) await this.freezer.thaw(page).catch(() => undefined);
    }
  }

  #allows(page: PageNode): boolean {
    return this.context.settings().freeze && this.eligibility.allows(page, 'freeze');
  }

  #firstLookAt(page: PageNode): number {
    const recent = this.context.settings().protectRecentMinutes * MINUTE;
    return page.visibilityChangedAt + Math.min(Math.max(recent, SHORTEST_HIDDEN), LONGEST_GRACE);
  }

  #nextLookAt(page: PageNode): number {
    const { at } = lastLook.get(page);
    if (at < this.#firstLookAt(page)) return this.#firstLookAt(page);
    return at + Math.min(at - page.visibilityChangedAt, LONGEST_GAP);
  }
}
