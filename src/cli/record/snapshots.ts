import { once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { finished, pipeline } from 'node:stream/promises';
import type { ObjectFacts } from '../../profile/leaks/object-facts';
import type { Pace } from '../../profile/leaks/pace';
import { RouteCounter, type RouteCounts } from '../../profile/leaks/route-counter';
import { childrenOf, type Route } from '../../profile/leaks/routes';
import { findSuspects, type Suspect } from '../../profile/leaks/suspects';
import { type HeapGraph, typeOf } from '../../profile/snapshot/heap-graph';
import { parseSnapshot } from '../../profile/snapshot/parse-snapshot';
import { within } from '../deadline';
import { messageOf, note, showProgress } from '../terminal';
import type { Heaps, LiveHeap } from './heaps';

/** What keeps growing in one heap. */
export interface HeapSuspects {
  heap: LiveHeap;
  suspects: Suspect[];
  facts: ObjectFacts;
  /** The routes of the elements that are in a document. */
  attached: Route[];
}

/** A run's two parts, with the rounds of snapshots at their ends. */
export type SplitRun = Pace & { rounds: [number, number, number] };

interface Followed {
  /** What its files are called, after `first` and `last`. */
  suffix: string;
  counter: RouteCounter;
  /** By the number of the round. */
  routeCounts: RouteCounts[];
  codeBytes: number[];
  heap: LiveHeap;
}

/** A middle snapshot later than this share of a run leaves too little after it to judge by. */
export const LATEST_MIDDLE = 0.8;
const LONGEST_SECONDS = 300;
const HEADER = '{"snapshot":{';

const codeBytesIn = (graph: HeapGraph) =>
  graph.nodes.size.reduce((sum, size, node) => sum + (typeOf(graph, node) === 'code' ? size : 0), 0);

async function save({ targets: [{ session }] }: LiveHeap, path: string): Promise<void> {
  const file = createWriteStream(path);
  const write = ({ chunk }: { chunk: string }) => file.write(chunk);
  await once(file, 'open');
  session.on('HeapProfiler.addHeapSnapshotChunk', write);
  try {
    await Promise.race([within(LONGEST_SECONDS, 'It', session.send('HeapProfiler.takeHeapSnapshot')), finished(file)]);
  } finally {
    session.off('HeapProfiler.addHeapSnapshotChunk', write);
    await finished(file.end());
  }
}

/** Takes rounds of snapshots of the heaps that were there at the start. The first and the last are kept. */
export class Snapshots {
  /** When each round was taken, in repeats or seconds. */
  readonly moments: number[] = [];
  readonly #followed = new Map<string, Followed>();
  readonly #folder: string;
  readonly #heaps: Heaps;
  /** The page may go on while a snapshot is read. */
  #counted = Promise.resolve();

  constructor(folder: string, heaps: Heaps) {
    this.#folder = folder;
    this.#heaps = heaps;
  }

  async take(moment: number): Promise<void> {
    await this.#counted;
    const round = this.moments.push(moment) - 1;
    const isPages = ({ targets }: LiveHeap) => Number(targets.some(({ type }) => type === 'page'));
    for (const heap of (await this.#heaps.list()).sort((a, b) => isPages(b) - isPages(a))) {
      const suffix = this.#followed.size === 0 ? '' : `.${heap.targets[0].type}-${this.#followed.size}`;
      if (round === 0)
        this.#followed.set(heap.id, { suffix, counter: new RouteCounter(), routeCounts: [], codeBytes: [], heap });
      const followed = this.#followed.get(heap.id);
      if (!followed) continue;
      const path = this.pathOf(round === 0 ? 'first' : 'last', heap);
      showProgress(`Taking a snapshot of the ${heap.targets[0].type}`);
      const giveUp = async (error: unknown) => {
        await rm(path, { force: true });
        if (!heap.targets[0].session.detached) note(`The ${heap.targets[0].type} has no snapshot. ${messageOf(error)}`);
      };
      const count = async () => {
        // Only one graph of a heap is in memory at a time.
        followed.counter.facts = undefined;
        const { graph } = await parseSnapshot(createReadStream(path));
        followed.routeCounts[round] = followed.counter.count(graph);
        followed.codeBytes[round] = codeBytesIn(graph);
        followed.heap = heap;
      };
      try {
        await this.#heaps.collectGarbage(heap);
        await save(heap, path);
        this.#counted = this.#counted.then(count).catch(giveUp);
      } catch (error) {
        await giveUp(error);
      }
    }
  }

  /** Whether the heap was there at the start. */
  follows({ id }: LiveHeap): boolean {
    return this.#followed.has(id);
  }

  /** What V8 has compiled during the run. It compiles more of any app as that goes on, and drops it again by itself. */
  get grownCodeBytes(): number {
    const gains = [...this.#followed.values()].map(
      ({ codeBytes }) => (codeBytes[this.moments.length - 1] ?? 0) - (codeBytes[0] ?? Infinity),
    );
    return gains.reduce((sum, gain) => sum + Math.max(0, gain), 0);
  }

  pathOf(which: 'first' | 'last', { id }: LiveHeap): string {
    return join(this.#folder, `${which}${this.#followed.get(id)?.suffix}.heapsnapshot`);
  }

  /** The two parts of the run. Undefined if it was too short to have two. */
  paceIn(unit: Pace['unit']): SplitRun | undefined {
    const [first = 0, last = 0] = [this.moments[0], this.moments.at(-1)];
    const middle = this.moments.findLastIndex(
      (moment) => moment > first && moment <= first + (last - first) * LATEST_MIDDLE,
    );
    const at = this.moments[middle];
    if (at === undefined) return undefined;
    return { unit, early: at - first, late: last - at, rounds: [0, middle, this.moments.length - 1] };
  }

  /** Undefined unless the page's own heap could be followed throughout. */
  async suspects(unit: Pace['unit']): Promise<HeapSuspects[] | undefined> {
    await this.#counted;
    const pace = this.paceIn(unit);
    if (!pace) return undefined;
    const found = [...this.#followed.values()].flatMap(({ heap, counter: { routes, facts }, routeCounts }) => {
      const [first, middle, last] = pace.rounds.map((round) => routeCounts[round]);
      if (!first || !middle || !last || !facts) return [];
      const attached = childrenOf(routes.root).filter(({ role }) => role === 'attached');
      return { heap, facts, attached, suspects: findSuspects(routes, [first, middle, last], pace) };
    });
    return found.some(({ heap }) => heap.targets.some(({ type }) => type === 'page')) ? found : undefined;
  }

  /** V8 leaves out which event a listener waits for, so that is added to the header, where other readers pass over it. */
  async addEvents(heap: LiveHeap, events: Record<string, string>): Promise<void> {
    const path = this.pathOf('last', heap);
    const file = createWriteStream(`${path}.new`);
    // DevTools finds the header's end by counting braces, so none may come from the page.
    const plain = Object.entries(events).map(([handler, event]) => [handler, event.replace(/[^\w:., -]/g, '_')]);
    file.write(`${HEADER}"headroom":${JSON.stringify({ version: 1, events: Object.fromEntries(plain) })},`);
    await pipeline(createReadStream(path, { start: HEADER.length }), file);
    await rename(`${path}.new`, path);
  }
}
