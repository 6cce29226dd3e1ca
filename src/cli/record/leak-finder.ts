import { setTimeout as sleep } from 'node:timers/promises';
import type { Pace } from '../../profile/leaks/pace';
import type { Suspect } from '../../profile/leaks/suspects';
import { positionOf } from '../../profile/snapshot/code-places';
import { showProgress } from '../terminal';
import { type ElementCounts, elementsIn, pilingElements } from './elements';
import type { Heap, Heaps } from './heaps';
import { describeLeak, type Leak, placesOf } from './leak';
import { type Added, eventsOf, type LiveObject, objectWithId, parentOfLast, watch } from './live-objects';
import type { PageMaps } from './page-maps';
import { Snapshots } from './snapshots';

/** Time for a short timeout to run, which a snapshot cannot tell from an interval. */
const TIMEOUT_SECONDS = 5;
const MOST_SUSPECTS = 50;

/** The browser's hold comes first: what it keeps alive often fills collections of its own. */
const rankOf = ({ kind }: Leak) => (kind === 'object' ? 2 : kind === 'collection' || kind === 'detached' ? 1 : 0);
const isCaller = ({ kind }: Suspect) => kind === 'listener' || kind === 'timer' || kind === 'observer';

/** A page that has gone, or an object that refuses, leaves a leak with less said about it. */
const ifPossible = <T>(answer: Promise<T> | undefined) => answer?.catch(() => undefined);

/** Finds what holds the things that pile up in a page, and where in its sources that is. */
export class LeakFinder {
  readonly snapshots: Snapshots;
  readonly #elements: (ElementCounts | undefined)[] = [];
  readonly #heaps: Heaps;
  readonly #maps: PageMaps;
  readonly #unit: Pace['unit'];

  constructor(folder: string, heaps: Heaps, maps: PageMaps, unit: Pace['unit']) {
    this.snapshots = new Snapshots(folder, heaps);
    this.#heaps = heaps;
    this.#maps = maps;
    this.#unit = unit;
  }

  /** `moment` is in repeats or in seconds. */
  async look(moment: number): Promise<void> {
    const { page } = this.#heaps;
    this.#elements.push(await ifPossible(page && elementsIn(page.session)));
    await this.snapshots.take(moment);
  }

  /** `goOn` lets the page leak once more, to see which code does it. Undefined if the run does not allow a judgement. */
  async find(goOn: (() => Promise<void>) | undefined): Promise<Leak[] | undefined> {
    const { snapshots } = this;
    let found = await snapshots.suspects(this.#unit);
    if (this.#unit === 'repeat' && found?.some(({ suspects }) => suspects.some(({ kind }) => kind === 'timer'))) {
      showProgress('Waiting for timeouts to run');
      await sleep(TIMEOUT_SECONDS * 1000);
      await this.look(snapshots.moments.at(-1) ?? 0);
      found = await snapshots.suspects(this.#unit);
    }
    const pace = snapshots.paceIn(this.#unit);
    const { page } = this.#heaps;
    if (!found || !pace || !page) return undefined;

    const accused = found
      .flatMap(({ heap, suspects }) => suspects.map((suspect) => ({ heap, suspect })))
      .sort(
        (a, b) =>
          Number(a.suspect.needsProof) - Number(b.suspect.needsProof) ||
          b.suspect.bytesPerRepeat - a.suspect.bytesPerRepeat,
      )
      .slice(0, MOST_SUSPECTS);
    const piling = pilingElements(
      pace.rounds.map((round) => this.#elements[round]),
      pace,
    ).slice(0, MOST_SUSPECTS);
    const holders = await Promise.all(accused.map(({ heap, suspect }) => objectWithId(heap, suspect.holderId)));
    const parents = await Promise.all(
      piling.map(({ parent, child }) => ifPossible(parentOfLast(page.session, `${parent} > ${child}`))),
    );
    const events = await this.#nameEvents(accused, holders);
    const collections = accused.map(({ suspect }, index) => (isCaller(suspect) ? undefined : holders[index]));
    const added = await additionsTo([...collections, ...parents], goOn);

    const leaks: Leak[] = [];
    for (const [index, { heap, suspect }] of accused.entries()) {
      const { gained, calls = [] } = added[index] ?? {};
      const isOnlyHolder = this.#unit === 'repeat' && suspect.hasOneHolder && gained !== undefined;
      if (isOnlyHolder ? gained <= 0 : suspect.needsProof) continue;
      const sources = await this.#maps.sourcesOf(heap, suspect, calls);
      const types = events[index] ?? [undefined];
      const perRepeat = (isOnlyHolder ? gained : suspect.perRepeat) / types.length;
      const share = { ...suspect, perRepeat, bytesPerRepeat: suspect.bytesPerRepeat / types.length };
      leaks.push(...types.map((event) => describeLeak(share, { event, calls }, sources)));
    }
    const pageHeap = found.find(({ heap }) => heap.targets.includes(page))?.heap;
    for (const [index, { parent, child, perRepeat }] of piling.entries()) {
      const calls = added[accused.length + index]?.calls ?? [];
      const places = pageHeap ? placesOf(calls, await this.#maps.sourcesOf(pageHeap, undefined, calls)) : { where: '' };
      const path = ['document', `<${parent}>`, `<${child}>`];
      leaks.push({ kind: 'object', name: `<${child}> in <${parent}>`, ...places, perRepeat, bytesPerRepeat: 0, path });
    }
    return leaks.sort((a, b) => rankOf(a) - rankOf(b) || b.bytesPerRepeat - a.bytesPerRepeat);
  }

  /** For each suspect that is a listener, its events. They are also noted in the last snapshot. */
  async #nameEvents(accused: { heap: Heap; suspect: Suspect }[], holders: (LiveObject | undefined)[]) {
    const noted = new Map<Heap, Record<string, string>>();
    const naming = accused.map(async ({ heap, suspect: { kind, entries } }, index) => {
      const [target, handler] = [holders[index], entries[0]?.place];
      const events = kind === 'listener' ? await ifPossible(target && eventsOf(target, handler)) : undefined;
      if (!events?.length) return undefined;
      if (handler) noted.set(heap, { ...noted.get(heap), [positionOf(handler)]: events.join(', ') });
      return events;
    });
    const named = await Promise.all(naming);
    for (const [heap, events] of noted) await this.snapshots.addEvents(heap, events);
    return named;
  }
}

async function additionsTo(
  holders: (LiveObject | undefined)[],
  goOn: (() => Promise<void>) | undefined,
): Promise<(Added | undefined)[]> {
  if (!goOn || !holders.some(Boolean)) return [];
  const watches = await Promise.all(holders.map((holder) => ifPossible(holder && watch(holder))));
  showProgress('Watching which code adds to what grows');
  await goOn();
  return Promise.all(watches.map((finish) => ifPossible(finish?.())));
}
