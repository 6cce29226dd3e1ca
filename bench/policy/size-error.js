import { randomLcg, randomLogNormal } from 'd3';

/** A little above the median error of the size estimate for used tabs, as a share of the true size. */
export const MEDIAN_SIZE_ERROR = 0.15;
/** Half of a normal distribution lies within this many standard deviations. */
const QUARTILE = 0.6745;

/** Adds `seenMB` to each visit: its size with a seeded log-normal error, which is the same for all visits to a tab. */
export function withSizeErrors(visits, seed = 0.42) {
  const draw = randomLogNormal.source(randomLcg(seed))(0, Math.asinh(MEDIAN_SIZE_ERROR) / QUARTILE);
  const factors = new Map([...new Set(visits.map(({ tab }) => tab))].map((tab) => [tab, draw()]));
  return visits.map((visit) => ({ ...visit, seenMB: visit.megabytes * factors.get(visit.tab) }));
}
