import { randomLcg } from 'd3';

const stake = (changes) => ({ tally: { changes } });
const flag = (name) => ({ flags: [name] });

/**
 * How 75 model-labelled stories of everyday reading ended, in pages built from real libraries: what the page said to
 * Headroom, and whether chrome://discards gave a reason to keep it. Headroom's rules were designed with them in view.
 */
export const VERDICTS = [
  { stories: 51 },
  { stories: 4, chromeKeeps: true },
  { stories: 11, says: stake(1) },
  { stories: 3, says: flag('paused-media') },
  { stories: 1, says: flag('maybe-unsaved') },
  { stories: 2, says: flag('maybe-unsaved'), chromeKeeps: true },
  // A title that changes holds the timer for 12 hours, as a stake of 6 does.
  { stories: 1, says: stake(6), chromeKeeps: true },
  { stories: 1, says: flag('notifications'), chromeKeeps: true },
  { stories: 1, says: flag('unsaved-input') },
];

/** Adds a seeded `verdict` to each visit, in those shares. It is the same for all visits to a tab. */
export function withVerdicts(visits, seed = 0.42) {
  const random = randomLcg(seed);
  const deck = VERDICTS.flatMap((verdict) => Array(verdict.stories).fill(verdict));
  const tabs = [...new Set(visits.map(({ tab }) => tab))];
  const dealt = new Map(tabs.map((tab) => [tab, deck[Math.floor(random() * deck.length)]]));
  return visits.map((visit) => ({ ...visit, verdict: dealt.get(visit.tab) }));
}
