import { randomLcg } from 'd3';

const stake = (changes) => ({ tally: { changes } });
const flag = (name) => ({ flags: [name] });

/**
 * How 75 model-labelled stories of everyday reading ended, in pages built from real libraries: what the page said to
 * Headroom, and whether chrome://discards gave a reason to keep it. Headroom's rules were designed with them in view.
 */
const READING = [
  { stories: 51 },
  { stories: 4, chromeKeeps: 'always' },
  { stories: 11, says: stake(1) },
  { stories: 3, says: flag('paused-media') },
  { stories: 1, says: flag('maybe-unsaved') },
  { stories: 2, says: flag('maybe-unsaved'), chromeKeeps: 'always' },
  // A title that changes holds the timer for 12 hours, as a stake of 6 does.
  { stories: 1, says: stake(6), chromeKeeps: 'from-timer' },
  { stories: 1, says: flag('notifications'), chromeKeeps: 'from-timer' },
  { stories: 1, says: flag('unsaved-input') },
];

/**
 * How 22 model-labelled long spells in six apps ended, with nothing to lose. Seven waited under 8 hours. Nine more were
 * only moves that Chrome would free. Their sites are taken to have heard those, which gives them a stake of 2 as well.
 */
const LONG_SPELLS = [
  { stories: 16, says: stake(2) },
  { stories: 6, says: flag('maybe-unsaved'), chromeKeeps: 'always' },
];
export const LONG_SPELL_SHARE = 0.1;

/** Adds a seeded `verdict` to each visit, in those shares. It is the same for all visits to a tab. */
export function withVerdicts(visits, seed = 0.42) {
  const random = randomLcg(seed);
  const [reading, spells] = [READING, LONG_SPELLS].map((all) => all.flatMap((one) => Array(one.stories).fill(one)));
  const draw = (deck) => deck[Math.floor(random() * deck.length)];
  const tabs = [...new Set(visits.map(({ tab }) => tab))];
  const dealt = new Map(tabs.map((tab) => [tab, draw(random() < LONG_SPELL_SHARE ? spells : reading)]));
  return visits.map((visit) => ({ ...visit, verdict: dealt.get(visit.tab) }));
}
