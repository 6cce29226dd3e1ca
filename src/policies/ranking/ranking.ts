import { bytesFreedBy } from '../../aggregators/freed-bytes';
import { reloads } from '../../aggregators/reload-history';
import { ageAtRate } from '../../forecast/return-odds';
import { type ReturnForecast, TYPICAL_STRENGTH } from '../../forecast/revisit-model';
import type { PageNode } from '../../graph/nodes';
import { runsInBackground } from '../../graph/page-queries';
import { pagesIn, processesOf } from '../../graph/traversal';
import { groupBy } from '../../memory/group-by';
import { MB } from '../../memory/units';
import { MINUTE, SECOND } from '../../time/clock';

/** Pages that share a process, and so only free it together. */
export interface Candidate {
  pages: PageNode[];
  bytes: number;
  regret: number;
}

export const SOON = 30 * MINUTE;
/** An adaptive delay stays between these multiples of the setting. */
export const DELAY_BOUNDS = { shortest: 1 / 6, longest: 24 };

const NOTICEABLE_STRETCH = 1.25;
/** `wanted` is by the forecast, `costly` by the cost of a reload, and `room` by the machine's free memory. */
export type DelayCause = 'small' | 'large' | 'wanted' | 'unwanted' | 'costly' | 'room' | 'no-room';

/** Stands in for an unknown size, and is the size at which the adaptive delay starts out equal to the setting. */
export const TYPICAL_BYTES = 100 * MB;
/** Discarding a page whose process stays frees only this share of its memory, and not at once. */
const SHARE_FREED_FROM_LIVE_PROCESS = 0.25;
/** The least chance of return, since any tab that is left open may be wanted. */
const LEAST_CHANCE = 0.05;

/** The cost of a reload: 1 for a page that loads in a second. Each discard that was regretted adds as much again. */
function reloadCost(page: PageNode): number {
  const { loadMs, regrets } = reloads.get(page);
  return ((4 * SECOND + Math.min(loadMs ?? SECOND, 10 * SECOND)) / (5 * SECOND)) * (1 + regrets);
}

/** The one measure by which every policy chooses: expected regret, the chance of return times the cost of a reload, per byte freed. */
export class Ranking {
  constructor(private readonly forecast: ReturnForecast) {}

  chanceOfReturn(page: PageNode): number {
    return page.visible ? 1 : this.forecast.chanceWithin(page, SOON);
  }

  /** Best to discard first. Those in a process of higher priority come last: it is in use, and would mostly stay. */
  rank(pages: readonly PageNode[]): Candidate[] {
    const groups = groupBy(pages, (page) => page.mainFrame?.process ?? page);
    const candidates = [...groups.values()].map((group) => {
      const held = group.reduce((sum, page) => sum + (page.memoryBytes ?? TYPICAL_BYTES), 0);
      return {
        pages: group,
        bytes: Math.max(bytesFreedBy(group) ?? held, held * SHARE_FREED_FROM_LIVE_PROCESS, 1),
        regret: group.reduce((sum, page) => sum + (LEAST_CHANCE + this.chanceOfReturn(page)) * reloadCost(page), 0),
      };
    });
    const isInUse = ({ pages }: Candidate) => Number(!pages.every(runsInBackground));
    return candidates.sort((a, b) => isInUse(a) - isInUse(b) || a.regret / a.bytes - b.regret / b.bytes);
  }

  /** The best candidates that free `bytes`, without any that the rest make needless. All of them, if that is too few. */
  justEnough(pages: readonly PageNode[], bytes: number): Candidate[] {
    const chosen: Candidate[] = [];
    let spare = -bytes;
    for (const candidate of this.rank(pages)) {
      if (spare >= 0) break;
      chosen.push(candidate);
      spare += candidate.bytes;
    }
    const needless = new Set<Candidate>();
    for (const candidate of chosen.toSorted((a, b) => b.regret - a.regret)) {
      if (candidate.bytes > spare) continue;
      needless.add(candidate);
      spare -= candidate.bytes;
    }
    return chosen.filter((candidate) => !needless.has(candidate));
  }

  /**
   * The age at which keeping the page saves no more regret per byte than keeping a typical tab does after `room` times
   * `baseDelay`. The bounds do not move with the room.
   */
  adaptiveDelay(page: PageNode, baseDelay: number, room: number): number {
    const age = this.#ageAt(page, baseDelay * room, reloadCost(page) * smallness(page));
    return Math.min(Math.max(age, baseDelay * DELAY_BOUNDS.shortest), baseDelay * DELAY_BOUNDS.longest);
  }

  /** What does most to move the delay away from a typical tab's or, if nothing does, from the setting. */
  delayCause(page: PageNode, baseDelay: number, room: number): DelayCause | null {
    const typical = baseDelay * room;
    const stretch = this.adaptiveDelay(page, baseDelay, room) / typical;
    if (Math.max(stretch, 1 / stretch) < NOTICEABLE_STRETCH) return room === 1 ? null : room > 1 ? 'room' : 'no-room';
    const factors: [number, ifLonger: DelayCause, ifShorter: DelayCause][] = [
      [smallness(page), 'small', 'large'],
      [this.#ageAt(page, typical, 1) / typical, 'wanted', 'unwanted'],
      [Math.max(reloadCost(page), 1), 'costly', 'unwanted'],
    ];
    factors.sort(([a], [b]) => (stretch > 1 ? b - a : a - b));
    return factors[0]?.[stretch > 1 ? 1 : 2] ?? null;
  }

  #ageAt(page: PageNode, typicalDelay: number, worth: number): number {
    return ageAtRate(this.forecast.strengths(page), TYPICAL_STRENGTH / (typicalDelay + MINUTE) / worth);
  }
}

/** A page whose size is only a lower bound is never taken for a small one. */
const smallness = (page: PageNode) =>
  TYPICAL_BYTES / Math.max(bytesToGain(page), page.isLowerBound ? TYPICAL_BYTES : MB);

/** The page's part of what is freed once the hidden pages that share its processes have gone too. */
function bytesToGain(page: PageNode): number {
  if (page.memoryBytes === null) return TYPICAL_BYTES;
  const shares = [...processesOf(page)].map((process) => {
    const sharers = [...pagesIn(process)];
    return sharers.some((other) => other.visible && other !== page) ? 0 : (process.memoryBytes ?? 0) / sharers.length;
  });
  return Math.max(
    shares.reduce((sum, bytes) => sum + bytes, 0),
    page.memoryBytes * SHARE_FREED_FROM_LIVE_PROCESS,
  );
}
