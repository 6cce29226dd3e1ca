import { access, constants, mkdir, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { CDPSession } from 'puppeteer-core';
import { writePprof } from '../../profile/formats/pprof-writer';
import { within } from '../deadline';
import { megabytes, messageOf, note, noteStep } from '../terminal';
import { foreignReportIn } from './findings/saved-report';
import { Growth } from './growth';
import { type HeapSize, type Heaps, sumOf, totalOf } from './heaps';
import { KnownFrames } from './known-frames';
import { canvasBytesIn, TraceFile, takeDump } from './memory-dumps';
import { HeapMerger } from './merge-heaps';
import type { ObjectUrls } from './object-urls';
import type { PageMaps } from './page-maps';
import type { Targets } from './targets';

export type ProfileCause = 'start' | 'interval' | 'high-water mark' | 'Enter' | 'end';

export interface Taken {
  path: string;
  /** Since the first profile. */
  seconds: number;
  size: HeapSize;
  /** Undefined if the profile has no dump. */
  canvasBytes: number | undefined;
  wasmBytes: number;
  objectUrlBytes: number;
  /** How many new documents the page had shown by then. */
  navigations: number;
}

interface Parts {
  heaps: Heaps;
  maps: PageMaps;
  targets: Targets;
  objectUrls: ObjectUrls;
  /** Without it, there are no dumps. */
  browser: CDPSession | undefined;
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
  const foreign = await foreignReportIn(folder);
  if (foreign) throw new Error(`${folder} has a ${foreign} that the recording would replace. Give another folder.`);
}

/** Takes the numbered profiles, each with a memory dump, and writes them. */
export class Series {
  readonly taken: Taken[] = [];
  readonly growth = new Growth();
  readonly #known = new KnownFrames();
  readonly #merger = new HeapMerger();
  readonly #folder: string;
  readonly #trace: TraceFile;
  readonly #parts: Parts;
  #startedAt: number | undefined;
  /** Resolves once the last profile's dump is written. */
  dumped: Promise<void> = Promise.resolve();

  constructor(folder: string, parts: Parts) {
    this.#folder = folder;
    this.#trace = new TraceFile(join(folder, TRACE_NAME));
    this.#parts = parts;
  }

  /** Since the first profile. */
  get seconds(): number {
    return (performance.now() - (this.#startedAt ?? performance.now())) / 1000;
  }

  async take(trigger: ProfileCause): Promise<Taken> {
    await this.dumped;
    const { maps, targets, objectUrls, browser } = this.#parts;
    const heaps = await this.#parts.heaps.sample();
    if (!heaps.some((heap) => heap.targets.some(({ type }) => type === 'page'))) throw new Error('The page is gone.');
    this.#startedAt ??= performance.now();
    const [seconds, wallTime, number] = [this.seconds, Date.now(), this.taken.length + 1];
    const [{ navigations }, objectUrlBytes] = [targets, objectUrls.bytes];
    const withoutDump = (error: unknown) => note(`Profile ${number} has no memory dump. ${messageOf(error)}`);
    const dump = browser && (await within(DUMP_SECONDS, 'It', takeDump(browser)).catch(withoutDump));
    const arriving = dump && within(DUMP_SECONDS, 'It', dump.events).catch(withoutDump);
    for (const heap of heaps) this.#known.restore(heap);
    await Promise.all(heaps.map((heap) => maps.rename(heap)));
    const profile = this.#merger.merge(heaps);

    const path = join(this.#folder, `heap.${String(number).padStart(4, '0')}.pb.gz`);
    await writeFile(path, await writePprof(profile, wallTime), { flag: 'wx' });
    const wasmBytes = heaps.reduce((sum, heap) => sum + heap.wasmBytes, 0);
    const size = sumOf(heaps.map((heap) => heap.size));
    const taken: Taken = { path, seconds, size, canvasBytes: undefined, wasmBytes, objectUrlBytes, navigations };
    this.dumped = Promise.resolve(arriving).then(async (events) => {
      if (!events) return;
      taken.canvasBytes = canvasBytesIn(events);
      await this.#trace.add(events, number).catch(withoutDump);
    });
    this.taken.push(taken);
    this.growth.add(profile);
    noteStep(
      `${seconds.toFixed(1).padStart(7)} s  ${megabytes(totalOf(taken.size)).padStart(10)}  ${path} (${trigger})`,
    );
    return taken;
  }
}
