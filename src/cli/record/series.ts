import { access, constants, mkdir, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { CDPSession } from 'puppeteer-core';
import { writePprof } from '../../profile/formats/pprof-writer';
import { within } from '../deadline';
import { megabytes, messageOf, note } from '../terminal';
import { Growth } from './growth';
import { type HeapSize, type Heaps, sumOf, totalOf } from './heaps';
import { KnownFrames } from './known-frames';
import { canvasBytesIn, TraceFile, takeDump } from './memory-dumps';
import { HeapMerger } from './merge-heaps';
import { PageMaps } from './page-maps';

export type Trigger = 'start' | 'interval' | 'high-water mark' | 'Enter' | 'end';

export interface Taken {
  path: string;
  /** Since the first profile. */
  seconds: number;
  size: HeapSize;
  /** Undefined if the profile has no dump. */
  canvasBytes: number | undefined;
  wasmBytes: number;
  /** How many new documents the page had shown by then. */
  navigations: number;
}

const DUMP_SECONDS = 60;
const TRACE_NAME = 'memory.json';

export async function prepareFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw new Error(`${folder} cannot be used for the profiles: ${messageOf(error)}`);
  }
  const old = (await readdir(folder)).find(
    (name) => name === TRACE_NAME || /^(heap\.\d+\.pb\.gz|first\.heapsnapshot)$/.test(name),
  );
  if (old) throw new Error(`${folder} already holds a series (${old}). Remove it, or give --out another folder.`);
}

/** Takes the numbered profiles, each with a memory dump, and writes them. */
export class Series {
  readonly taken: Taken[] = [];
  readonly growth = new Growth();
  readonly #known = new KnownFrames();
  readonly maps = new PageMaps();
  readonly #merger = new HeapMerger();
  readonly #folder: string;
  readonly #trace: TraceFile;
  readonly #heaps: Heaps;
  readonly #browser: CDPSession;
  readonly #navigations: () => number;
  #startedAt: number | undefined;
  /** Resolves once the last profile's dump is written. */
  dumped: Promise<void> = Promise.resolve();

  constructor(folder: string, heaps: Heaps, browser: CDPSession, navigations: () => number) {
    this.#navigations = navigations;
    this.#folder = folder;
    this.#trace = new TraceFile(join(folder, TRACE_NAME));
    this.#heaps = heaps;
    this.#browser = browser;
  }

  /** Since the first profile. */
  get seconds(): number {
    return (performance.now() - (this.#startedAt ?? performance.now())) / 1000;
  }

  async take(trigger: Trigger): Promise<Taken> {
    await this.dumped;
    const heaps = await this.#heaps.sample();
    if (!heaps.some(({ targets }) => targets.some(({ type }) => type === 'page'))) throw new Error('The page is gone.');
    this.#startedAt ??= performance.now();
    const [seconds, wallTime, number] = [this.seconds, Date.now(), this.taken.length + 1];
    const navigations = this.#navigations();
    const withoutDump = (error: unknown) => note(`Profile ${number} has no memory dump. ${messageOf(error)}`);
    const dump = await within(DUMP_SECONDS, 'It', takeDump(this.#browser)).catch(withoutDump);
    const arriving = dump && within(DUMP_SECONDS, 'It', dump.events).catch(withoutDump);
    for (const heap of heaps) this.#known.restore(heap);
    await Promise.all(heaps.map((heap) => this.maps.rename(heap)));
    const profile = this.#merger.merge(heaps);

    const path = join(this.#folder, `heap.${String(number).padStart(4, '0')}.pb.gz`);
    await writeFile(path, await writePprof(profile, wallTime), { flag: 'wx' });
    const wasmBytes = heaps.reduce((sum, heap) => sum + heap.wasmBytes, 0);
    const size = sumOf(heaps.map((heap) => heap.size));
    const taken: Taken = { path, seconds, size, canvasBytes: undefined, wasmBytes, navigations };
    this.dumped = Promise.resolve(arriving).then(async (events) => {
      if (!events) return;
      taken.canvasBytes = canvasBytesIn(events);
      await this.#trace.add(events, number).catch(withoutDump);
    });
    this.taken.push(taken);
    this.growth.add(profile);
    note(`${seconds.toFixed(1).padStart(7)} s  ${megabytes(totalOf(taken.size)).padStart(10)}  ${path} (${trigger})`);
    return taken;
  }
}
