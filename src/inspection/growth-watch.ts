import { leakRateOf, trendOf } from '../aggregators/memory-trend';
import { ChangedPages } from '../graph/changed-pages';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { canBeAsked, isTouched } from '../graph/page-queries';
import { MB } from '../memory/units';
import type { Settings } from '../settings/schema';
import { type Clock, MINUTE, NEVER, SECOND } from '../time/clock';
import type { Deferral, Task } from '../time/task';
import type { Sampler } from './sampler';

/** Soon enough that the worker is still awake from the page being hidden. */
const SECOND_LOOK = 12 * SECOND;
const SHORTEST_GAP = 3 * SECOND;
const LONGEST_GAP = 15 * MINUTE;
const NOTABLE_GROWTH = MB;
const LARGE = 100 * MB;

/**
 * Gathers the readings that leak finding needs, without polling. A page that was used or is large gets a second look
 * soon after its first, and any page gets more while it grows. Slow leaks show in the readings taken while the user is
 * switching tabs anyway.
 */
export class GrowthWatch implements Task {
  readonly #changed: ChangedPages;
  readonly #watched = new Set<PageNode>();
  #userWasActive = false;
  #nextSweep = 0;
  #nextLook = NEVER;
  #lookedAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly context: { graph: Graph; clock: Clock; settings(): Settings },
    private readonly sensors: Sampler,
    private readonly deferral: Deferral,
  ) {
    this.#changed = new ChangedPages(context);
    context.graph.observe('page', {
      changed: (_, previous) => {
        this.#userWasActive ||= previous.visible === false;
      },
    });
  }

  async run(): Promise<number> {
    const now = this.context.clock.now();
    const shouldSweep = this.#userWasActive && now >= this.#nextSweep;
    const later = shouldSweep || this.#nextLook <= now ? this.deferral.waitUntil() : null;
    if (later !== null) return later;
    this.#userWasActive = false;
    if (shouldSweep) {
      this.#nextSweep = now + MINUTE;
      await this.sensors.glanceAtStalePages();
    }
    if (this.#nextLook <= now) {
      const due = [...this.#watched].filter((page) => nextLookAt(page) <= now);
      if (due.length > 0) await this.sensors.samplePages(due);
      this.#lookedAt = now;
      this.#nextLook = NEVER;
      for (const page of this.#watched) this.#schedule(page);
    }
    for (const page of this.#changed.take()) this.#schedule(page);
    return this.#nextLook;
  }

  #schedule(page: PageNode): void {
    const at = nextLookAt(page);
    if (at === NEVER) this.#watched.delete(page);
    else this.#watched.add(page);
    // Pages that fall due close together are looked at together.
    this.#nextLook = Math.min(this.#nextLook, Math.max(at, this.#lookedAt + SHORTEST_GAP));
  }
}

function nextLookAt(page: PageNode): number {
  const trend = trendOf(page);
  const [first, last] = [trend[0], trend.at(-1)];
  if (!first || !last || page.visible || !canBeAsked(page)) return NEVER;
  const lookedAt = Math.max(last[0], page.inspectedAt);
  const mayLeak = isTouched(page) || first[1] >= LARGE;
  if (mayLeak && lookedAt < first[0] + SECOND_LOOK) return first[0] + SECOND_LOOK;
  const isGrowing = leakRateOf(page) !== null || last[1] - (trend.at(-3) ?? first)[1] >= NOTABLE_GROWTH;
  return isGrowing ? lookedAt + Math.min(Math.max((last[0] - first[0]) / 5, SECOND_LOOK / 2), LONGEST_GAP) : NEVER;
}
