import * as v from 'valibot';
import { reloads } from '../aggregators/reload-history';
import { AttachedData } from '../graph/attached-data';
import type { PageNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import { countsVisit } from '../graph/page-queries';
import type { WritableGraph } from '../graph/private/writable-graph';
import { fingerprint, type SaltedHash } from '../storage/fingerprint';
import type { Format } from '../storage/store';
import type { StoredValue } from '../storage/stored-value';
import { type Clock, DAY, MINUTE, NEVER } from '../time/clock';
import type { Task } from '../time/task';
import { fitWeights, type Habit, habitOf, type Observation, PRIOR_WEIGHTS, strengthOf } from './habit-fit';
import { expectedReturns, exposure, SPANS, spanOf } from './return-odds';

/** Returns seen, and returns expected. Their ratio is what is learned. */
const amount = v.pipe(v.number(), v.minValue(0));
const returnCountsSchema = v.tuple([amount, amount]);
type ReturnCounts = v.InferOutput<typeof returnCountsSchema>;
const learnedSchema = v.object({
  /** Hidden time is counted up to here. */
  countedTo: v.number(),
  weights: v.pipe(v.array(v.pipe(v.number(), v.minValue(-20), v.maxValue(20))), v.length(PRIOR_WEIGHTS.length)),
  /** By `<returns>,<revisits>,<span>`. */
  habits: v.record(v.string(), returnCountsSchema),
  /** By a salted fingerprint of the host name. */
  sites: v.record(v.string(), returnCountsSchema),
});
export type Learned = v.InferOutput<typeof learnedSchema>;
export const learnedFormat = (hash: SaltedHash): Format<Learned> => ({
  version: 2,
  schema: learnedSchema,
  migrations: {
    // Version 1 stored the fingerprints of sites without a salt.
    1(data) {
      const { sites, ...rest } = data as Learned;
      return {
        ...rest,
        sites: Object.fromEntries(Object.entries(sites).map(([site, counts]) => [hash(Number(site)), counts])),
      };
    },
  },
});
export const nothingLearned = (now: number): Learned => ({
  countedTo: now,
  weights: [...PRIOR_WEIGHTS],
  habits: {},
  sites: {},
});

/** The strength of return of a new tab, before anything is learned. */
export const TYPICAL_STRENGTH = strengthOf(PRIOR_WEIGHTS, [0, 0], 0);
/** How many returns it takes for a site's own history to count as much as the habits of all tabs. */
const SITE_PRIOR_WEIGHT = 8;
/** Coming back sooner than this is flicking between tabs. */
const REAL_ABSENCE = 5 * MINUTE;
const COUNT_EVERY = 10 * MINUTE;
const HALF_LIFE = 7 * DAY;
const MOST_SITES = 500;

const returnCount = new PageData({
  name: 'habit',
  version: 1,
  lasts: 'page',
  fields: {
    /** Revisits after an absence of some minutes. */
    returns: v.fallback(v.number(), 0),
  },
});

interface Absence {
  habit: Habit;
  age: number;
  site: number;
}

const habitOfPage = (page: PageNode) => habitOf({ revisits: page.revisits, ...returnCount.get(page) });

function add(table: Record<string, ReturnCounts>, key: string, seen: number, expected: number): void {
  const counts = table[key];
  if (counts) [counts[0], counts[1]] = [counts[0] + seen, counts[1] + expected];
  else table[key] = [seen, expected];
}

/** Keeps the share `kept` of each pair of counts, and drops all but the `most` largest. */
function fade(table: Record<string, ReturnCounts>, kept: number, most: number): void {
  const entries = Object.entries(table);
  if (entries.length > most) entries.sort(([, a], [, b]) => b[0] + b[1] - a[0] - a[1]);
  for (const [key] of entries.splice(most)) delete table[key];
  for (const [, counts] of entries) [counts[0], counts[1]] = [counts[0] * kept, counts[1] * kept];
}

/** Learns, on the device, how soon tabs are returned to. It learns nothing from incognito tabs. */
export class RevisitModel implements Task {
  // Every hidden tab is counted again and again, so what that needs is worked out once.
  readonly #sites = new AttachedData<PageNode, { url: string; site: number }>();
  readonly #lastAbsences = new AttachedData<PageNode, Absence>();
  #strengths = { weights: PRIOR_WEIGHTS, byHabit: new Map<string, readonly number[]>() };

  constructor(
    private readonly graph: WritableGraph,
    private readonly clock: Clock,
    private readonly learned: StoredValue<Learned>,
    private readonly hash: SaltedHash,
  ) {
    graph.observe('page', {
      changed: (page, previous) => {
        const [hiddenAt, wasVisible] = [previous.visibilityChangedAt, previous.visible ?? page.visible];
        if (hiddenAt !== undefined && !wasVisible) this.#lastAbsences.set(page, this.#countAbsence(page, hiddenAt));
        if (countsVisit(page, previous)) this.#countReturn(page);
      },
      removing: (page) => !page.visible && this.#countAbsence(page, page.visibilityChangedAt),
    });
  }

  /** The page's strength of return in each span of ages. */
  strengths(page: PageNode): number[] {
    const [seen, expected] = this.learned.get().sites[this.#siteOf(page)] ?? [0, 0];
    const siteFactor = (seen + SITE_PRIOR_WEIGHT) / (expected + SITE_PRIOR_WEIGHT);
    return this.#habitStrengths(habitOfPage(page)).map((strength) => strength * siteFactor);
  }

  chanceWithin(page: PageNode, horizon: number): number {
    const age = this.clock.now() - page.visibilityChangedAt;
    return 1 - Math.exp(-expectedReturns(this.strengths(page), age, age + horizon));
  }

  forget(): void {
    this.learned.set(nothingLearned(this.clock.now()));
    for (const page of this.graph.nodes('page')) {
      this.graph.set(page, { revisits: 0 });
      returnCount.set(page, { returns: 0 });
      reloads.set(page, { regrets: 0, sparedForMs: 0 });
    }
  }

  /** Counting can wait for the next decision, so this never asks for a wake-up. */
  async run(): Promise<number> {
    this.#catchUp();
    return NEVER;
  }

  /** Tabs that have not been returned to are evidence too, so their time is counted now and then. Old evidence fades. */
  #catchUp(): void {
    const now = this.clock.now();
    const elapsed = now - this.learned.get().countedTo;
    if (elapsed >= 0 && elapsed < COUNT_EVERY) return;
    for (const page of this.graph.nodes('page')) {
      if (!page.visible) this.#countAbsence(page, page.visibilityChangedAt);
    }
    const kept = 0.5 ** (Math.max(elapsed, 0) / HALF_LIFE);
    const { weights, habits, sites } = this.learned.get();
    const observations = Object.entries(habits).map(([key, [seen, exposed]]): Observation => {
      const [returns = 0, revisits = 0, span = 0] = key.split(',').map((part) => Number(part) || 0);
      return { habit: [returns, revisits], span, seen, exposed };
    });
    fade(habits, kept, NEVER);
    fade(sites, kept, MOST_SITES);
    this.learned.set({ countedTo: now, weights: fitWeights(weights, observations), habits, sites });
  }

  /** The page's last absence has turned out to end in a visit. */
  #countReturn(page: PageNode): void {
    const absence = this.#lastAbsences.get(page);
    if (!absence) return;
    this.#lastAbsences.delete(page);
    const { habit, age, site } = absence;
    if (age >= REAL_ABSENCE) returnCount.set(page, { returns: returnCount.get(page).returns + 1 });
    if (page.incognito) return;
    const learned = this.learned.get();
    add(learned.habits, `${habit},${spanOf(age)}`, 1, 0);
    if (age >= REAL_ABSENCE) add(learned.sites, `${site}`, 1, 0);
    this.learned.set(learned);
  }

  #siteOf(page: PageNode): number {
    const known = this.#sites.get(page);
    if (known?.url === page.url) return known.site;
    const site = this.hash(fingerprint(URL.parse(page.url)?.hostname ?? ''));
    this.#sites.set(page, { url: page.url, site });
    return site;
  }

  #habitStrengths(habit: Habit): readonly number[] {
    const { weights } = this.learned.get();
    if (this.#strengths.weights !== weights) this.#strengths = { weights, byHabit: new Map() };
    const key = habit.join();
    const strengths =
      this.#strengths.byHabit.get(key) ?? Array.from({ length: SPANS }, (_, span) => strengthOf(weights, habit, span));
    this.#strengths.byHabit.set(key, strengths);
    return strengths;
  }

  /** Counts the time that the page has been hidden as time in which it could have been returned to. */
  #countAbsence(page: PageNode, hiddenAt: number): Absence {
    const [habit, age, site] = [habitOfPage(page), Math.max(this.clock.now() - hiddenAt, 0), this.#siteOf(page)];
    if (page.incognito) return { habit, age, site };
    const learned = this.learned.get();
    const fromAge = Math.max(learned.countedTo - hiddenAt, 0);
    // Flicking back and forth says little about a site.
    const expected = expectedReturns(this.#habitStrengths(habit), Math.max(fromAge, REAL_ABSENCE), age);
    if (age >= REAL_ABSENCE) add(learned.sites, `${site}`, 0, expected);
    exposure(fromAge, age).forEach((exposed, span) => {
      if (exposed > 0) add(learned.habits, `${habit},${span}`, 0, exposed);
    });
    this.learned.set(learned);
    return { habit, age, site };
  }
}

/** What policies may ask of the model. */
export type ReturnForecast = Pick<RevisitModel, 'strengths' | 'chanceWithin'>;
