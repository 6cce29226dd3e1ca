import { setTimeout as sleep } from 'node:timers/promises';
import type { ObjectFacts } from '../../profile/leaks/object-facts';
import type { Pace } from '../../profile/leaks/pace';
import { type Retention, retentionOf } from '../../profile/leaks/retention';
import type { Route } from '../../profile/leaks/routes';
import type { LeakReport } from '../leaks-api';
import { messageOf, note, showProgress } from '../terminal';
import { type ElementCounts, elementsIn, pilingElements } from './elements';
import { excerptsAt } from './findings/excerpts';
import { type Finding, findingsOf } from './findings/finding';
import { fold, type SortedLeaks } from './findings/fold';
import type { Heaps } from './heaps';
import { elementLead, type Lead, leadsInHeap, objectUrlLead } from './leads';
import { ifPossible } from './live-objects';
import type { ObjectUrls } from './object-urls';
import type { PageMaps } from './page-maps';
import { type HeapSuspects, Snapshots, type SplitRun } from './snapshots';
import type { Targets } from './targets';
import { type Seen, type Watch, Watches } from './watches';

/** Time for a short timeout to run, which a snapshot cannot tell from an interval. */
const TIMEOUT_SECONDS = 5;
const MOST_SUSPECTS = 100;

/** Lets the page leak once more. It says when it starts each of its flows. */
export type GoOn = (enter: (flow: string) => Promise<void>) => Promise<void>;

export type Found = SortedLeaks & Pick<LeakReport, 'excerpts'>;

interface Parts {
  heaps: Heaps;
  maps: PageMaps;
  objectUrls: ObjectUrls;
  targets: Targets;
}

function heaviest(found: HeapSuspects): HeapSuspects {
  const suspects = found.suspects.toSorted(
    (a, b) => Number(a.needsProof) - Number(b.needsProof) || b.bytesPerRepeat - a.bytesPerRepeat,
  );
  return { ...found, suspects: suspects.slice(0, MOST_SUSPECTS) };
}

/** A pile's number is that of its lead. */
function retentionBy(leads: Lead[], findings: Finding[]): Retention {
  const inHeaps = new Map<ObjectFacts, Map<number, Route[]>>();
  for (const { number } of findings) {
    const { facts, routes = [] } = leads[number]?.entries ?? {};
    if (facts) inHeaps.set(facts, (inHeaps.get(facts) ?? new Map()).set(number, routes));
  }
  const all = [...inHeaps].map(([facts, entries]) => retentionOf(facts, entries));
  return {
    shares: all.flatMap(({ shares }) => shares),
    holdings: all.flatMap(({ holdings }) => holdings),
    parts: all.flatMap(({ parts }) => parts),
  };
}

/** Finds what holds the things that pile up in a page, and which of its lines are to blame. */
export class LeakFinder {
  readonly snapshots: Snapshots;
  readonly #elements: (ElementCounts | undefined)[] = [];
  /** How many documents the page had shown at each look. */
  readonly #documents: number[] = [];
  readonly #parts: Parts;
  readonly #unit: Pace['unit'];

  constructor(folder: string, parts: Parts, unit: Pace['unit']) {
    this.snapshots = new Snapshots(folder, parts.heaps);
    this.#parts = parts;
    this.#unit = unit;
  }

  /** `moment` is in repeats or in seconds. */
  async look(moment: number): Promise<void> {
    const { page } = this.#parts.heaps;
    this.#elements.push(await ifPossible(page && elementsIn(page.session)));
    this.#documents.push(this.#parts.targets.navigations);
    this.#parts.objectUrls.look();
    await this.snapshots.take(moment);
  }

  /** Undefined if the run does not allow a judgement. */
  async find(goOn: GoOn | undefined, allow: RegExp[]): Promise<Found | undefined> {
    const found = await this.#suspects();
    const pace = this.snapshots.paceIn(this.#unit);
    const { page } = this.#parts.heaps;
    if (!found || !pace || !page) return undefined;
    // Snapshots of different documents have nothing in common, but a shared worker lives on.
    const hasNavigated = this.#documents[0] !== this.#documents.at(-1);
    const comparable = found.filter(({ heap }) => !hasNavigated || !heap.targets.includes(page));

    const watches = new Watches();
    try {
      const leads = await this.#leadsTo(comparable.map(heaviest), pace, watches);
      const findings = await this.#follow(leads, watches, watches.isEmpty ? undefined : goOn);
      await watches.end();
      if (hasNavigated && findings.length === 0) return undefined;
      const sorted = fold(findings, retentionBy(leads, findings), pace.early + pace.late, allow);
      const shown = [...sorted.leaks, ...sorted.allowed].flatMap(({ origin, where }) => [origin, where]);
      const places = findings.flatMap(({ origin, where }) => [origin ?? [], where ?? []].flat());
      return { ...sorted, excerpts: await excerptsAt(places.filter(({ text }) => shown.includes(text))) };
    } finally {
      await watches.end();
    }
  }

  async #suspects(): Promise<HeapSuspects[] | undefined> {
    const { snapshots } = this;
    const found = await snapshots.suspects(this.#unit);
    if (this.#unit === 'second' || !found?.some(({ suspects }) => suspects.some(({ kind }) => kind === 'timer')))
      return found;
    showProgress('Waiting for timeouts to run');
    await sleep(TIMEOUT_SECONDS * 1000);
    await this.look(snapshots.moments.at(-1) ?? 0);
    return snapshots.suspects(this.#unit);
  }

  async #leadsTo(found: HeapSuspects[], pace: SplitRun, watches: Watches): Promise<Lead[]> {
    const { heaps, objectUrls } = this.#parts;
    const options = { watches, isScripted: this.#unit === 'repeat', workerBytes: await this.#bytesOfNewWorker() };
    const leads = objectUrls.piling(pace).map(objectUrlLead);
    for (const inHeap of found) {
      const { leads: more, events } = await leadsInHeap(inHeap, options);
      leads.push(...more);
      if (Object.keys(events).length > 0) await this.snapshots.addEvents(inHeap.heap, events);
      const page = inHeap.heap.targets.find((target) => target === heaps.page);
      if (!page) continue;
      const counts = pace.rounds.map((round) => this.#elements[round]);
      for (const piling of pilingElements(counts, pace).slice(0, MOST_SUSPECTS))
        leads.push(await elementLead(piling, inHeap, page, watches));
    }
    return leads;
  }

  async #bytesOfNewWorker(): Promise<number> {
    const started = (await this.#parts.heaps.sizes()).filter(
      ({ heap }) => heap.targets[0].type === 'worker' && !this.snapshots.follows(heap),
    );
    return started.reduce((sum, { bytes }) => sum + bytes / started.length, 0);
  }

  async #follow(leads: Lead[], watches: Watches, goOn: GoOn | undefined): Promise<Finding[]> {
    showProgress('Watching which code adds to what grows');
    // A page may notice the hooks. What has been found still holds then, if with fewer origins.
    const onFailure = (error: unknown) => note(`The steps failed while origins were sought: ${messageOf(error)}`);
    await goOn?.((flow) => watches.enter(flow)).catch(onFailure);
    await watches.close();
    const first = await this.#read(leads, watches);
    const findings = await this.#findingsIn(leads, first);
    // Of two calls that add to one thing, one may add what the next repeat takes away again.
    const hasRivals = (a: Finding) => findings.some((b) => a.number === b.number && a.origin?.site !== b.origin?.site);
    if (!goOn || !findings.some((finding) => finding.isGuess || hasRivals(finding))) return findings;
    await goOn(async () => {}).catch(onFailure);
    const second = await this.#read(leads, watches);
    return this.#findingsIn(
      leads,
      second.map(({ additions }, index) => ({ additions, gained: first[index]?.gained })),
    );
  }

  async #read(leads: Lead[], watches: Watches): Promise<Seen[]> {
    const { heaps } = this.#parts;
    if (!watches.isEmpty) await heaps.liveBytes();
    const seen = new Map<Watch, Seen>();
    for (const watch of new Set(leads.flatMap((lead) => lead.watches))) seen.set(watch, await watches.read(watch));
    return leads.map((lead) => ({
      gained: seen.get(lead.watches[0])?.gained,
      additions: lead.watches.flatMap((watch) => seen.get(watch)?.additions ?? []),
    }));
  }

  async #findingsIn(leads: Lead[], seen: Seen[]): Promise<Finding[]> {
    const findings: Finding[] = [];
    for (const [number, { targets, places, pilesFrom }] of leads.entries()) {
      const saw = seen[number] as Seen;
      const sources = await this.#parts.maps.sourcesOf(targets, [
        ...places,
        ...saw.additions.flatMap(({ calls }) => calls),
      ]);
      findings.push(...pilesFrom(saw, sources).flatMap((pile) => findingsOf({ ...pile, number }, sources)));
    }
    return findings;
  }
}
