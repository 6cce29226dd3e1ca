// Tells growth from garbage, start-up and noise, in a series of censuses.
import { MB } from '../memory/units';
import { MINUTE } from '../time/clock';
import type { Census, Counted } from './census';

export interface Growing extends Counted {
  /** How many there are now, in its unit. */
  count: number;
  perMinute: number;
}

export type TimedCensus = Census & { at: number };

/** One or two jumps are something being loaded. */
const FEWEST_RISES = 3;
/** The least growth worth naming, and the least that counts as one rise. */
const LEAST = {
  object: { growth: 5, rise: 1 },
  detached: { growth: 3, rise: 1 },
  listener: { growth: 3, rise: 1 },
  // Compiled code and feedback make any heap creep.
  bytes: { growth: MB / 4, rise: MB / 64 },
  entries: { growth: 20, rise: 1 },
  heap: { growth: MB, rise: MB / 16 },
};
const OTHER_VALUES = '(other values)';
const ENTRIES = '(entries of arrays, maps and sets)';
/** Among those that grow alike, these say the least about the cause. */
const isVague = ({ kind, name }: Counted) => kind === 'object' && /^(Array|Promise|function .*)$/.test(name);

/** The growth per minute, if the count rose for good several times and never gave much of it back. */
function rateOf(times: number[], counts: number[], least: { growth: number; rise: number }, mustLast: boolean) {
  const [start = 0, end = 0] = [times[0], times.at(-1)];
  const growth = (counts.at(-1) ?? 0) - (counts[0] ?? 0);
  if (growth < least.growth) return null;
  const floors = counts.map((_, index) => Math.min(...counts.slice(index)));
  const risesAt = times.filter(
    (_, index) => index > 0 && (floors[index] ?? 0) - (floors[index - 1] ?? 0) >= least.rise,
  );
  const deepestFall = Math.max(...counts.map((count, index) => count - (floors[index] ?? 0)));
  const hasLasted = (risesAt.at(-1) ?? 0) > end - (end - start) / 3;
  const isGrowing = risesAt.length >= FEWEST_RISES && deepestFall <= growth / 3 && (hasLasted || !mustLast);
  return isGrowing ? Math.round((growth / (end - start)) * MINUTE) : null;
}

/**
 * What grows, fastest first. With `mustLast`, what has stopped growing is left out, as a cache that has filled. Without,
 * it is kept, since a user who repeats an action also stops doing so.
 */
export function findGrowing(censuses: readonly TimedCensus[], mustLast: boolean): Growing[] {
  const times = censuses.map(({ at }) => at);
  function check(counted: Counted, least: keyof typeof LEAST, countOf: (census: Census) => number): Growing[] {
    const counts = censuses.map(countOf);
    const perMinute = rateOf(times, counts, LEAST[least], mustLast);
    return perMinute === null ? [] : [{ ...counted, count: counts.at(-1) ?? 0, perMinute }];
  }

  const named = [...(censuses.at(-1)?.counts.keys() ?? [])].flatMap((key) => {
    const counted = JSON.parse(key) as Counted;
    return check(
      counted,
      counted.unit === 'bytes' || counted.kind === 'worker' ? 'bytes' : counted.kind,
      ({ counts }) => counts.get(key) ?? 0,
    );
  });
  if (named.length > 0)
    return named.sort((a, b) => b.perMinute - a.perMinute || Number(isVague(a)) - Number(isVague(b)));
  // Strings and numbers are no objects, and show only in what holds them or in the heap's size.
  const entries = check(
    { kind: 'object', name: ENTRIES, where: '', unit: 'things' },
    'entries',
    (census) => census.entries,
  );
  return entries.length > 0
    ? entries
    : check({ kind: 'object', name: OTHER_VALUES, where: '', unit: 'bytes' }, 'heap', (census) => census.heapBytes);
}

const MOST_LISTED = 50;

/** The fastest, and every listener and detached tree: one of those a minute can hold all the rest. */
export const worthListing = (growing: Growing[]) =>
  growing.filter(({ kind }, index) => index < MOST_LISTED || kind === 'listener' || kind === 'detached');
