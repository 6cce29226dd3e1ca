// The engine behind `headroom record` and `findLeaks`. It knows the page only through DevTools sessions.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession } from 'puppeteer-core';
import { within } from '../deadline';
import type { LeakReport } from '../leaks-api';
import { exitStatus, grownBytes, type Outcome } from './exit-status';
import { saveReport } from './findings/saved-report';
import { withoutSecrets } from './findings/secrets';
import type { GivenMaps } from './given-maps';
import { Heaps } from './heaps';
import { type Found, type GoOn, LeakFinder } from './leak-finder';
import { ifPossible } from './live-objects';
import { ObjectUrls } from './object-urls';
import type { MeasureOptions } from './options';
import { PageErrors } from './page-errors';
import { PageMaps } from './page-maps';
import { hasSetEnd, type Recording, takeProfiles, warmUp } from './schedule';
import { Series } from './series';
import { Targets } from './targets';

/** With no script to repeat, this is how long the page is watched for the code that adds to a leak. */
const WATCH_SECONDS = 2;
const SCREENSHOT_SECONDS = 5;

interface Setting {
  isScripted: boolean;
  givenMaps: GivenMaps;
  /** Only a browser that the recorder has started is asked for memory dumps. */
  browser?: CDPSession;
  /** Lets go of the elements that only the script's handles keep. */
  releaseHandles?: () => Promise<void>;
}

export class Recorder {
  readonly errors = new PageErrors();
  readonly objectUrls = new ObjectUrls();
  readonly targets = new Targets([this.errors, this.objectUrls]);
  readonly series: Series;
  readonly #heaps: Heaps;
  readonly #maps: PageMaps;
  readonly #finder: LeakFinder;
  readonly #options: MeasureOptions;
  readonly #outcome: Outcome;
  #found: Found | undefined;

  constructor(options: MeasureOptions, { isScripted, givenMaps, browser, releaseHandles = async () => {} }: Setting) {
    const { targets, objectUrls } = this;
    const heaps = new Heaps(targets, releaseHandles);
    const maps = new PageMaps(options.url, givenMaps);
    this.series = new Series(options.out, { heaps, maps, targets, objectUrls, browser });
    this.#finder = new LeakFinder(options.out, { heaps, maps, targets, objectUrls }, isScripted ? 'repeat' : 'second');
    this.#heaps = heaps;
    this.#maps = maps;
    this.#options = options;
    this.#outcome = { taken: this.series.taken, repeats: 0, wasCutShort: hasSetEnd(options), leaks: undefined };
  }

  /** `script` runs the user's steps once. */
  async measure(controls: Recording['controls'], script: GoOn | undefined): Promise<void> {
    const [options, outcome, finder] = [this.#options, this.#outcome, this.#finder];
    const noteFlow = async (flow: string) => {
      this.objectUrls.flow = flow;
    };
    const repeat = script && (() => script(noteFlow));
    const look = (moment: number) => finder.look(moment);
    const recording = { options, heaps: this.#heaps, series: this.series, controls, repeat, look };
    // The first time through loads code and fills caches.
    await repeat?.();
    await warmUp(recording);
    Object.assign(outcome, await takeProfiles(recording));
    // From here on the page runs with hooks in it, and what it throws may be their doing.
    this.errors.isListening = false;
    if (!outcome.wasCutShort) {
      const goOn = script ?? (() => sleep(WATCH_SECONDS * 1000));
      this.#found = await finder.find(script && controls.wantsStop ? undefined : goOn, options.allow);
      outcome.leaks = this.#found?.leaks;
      outcome.codeBytes = finder.snapshots.grownCodeBytes;
    }
    outcome.pageErrors = await this.errors.list(this.#maps);
    await this.series.dumped;
  }

  /** Gives the picture's path, unless the page can no longer be drawn. */
  async saveScreenshot(): Promise<string | undefined> {
    const taking = this.#heaps.page?.session.send('Page.captureScreenshot');
    const picture = await ifPossible(taking && within(SCREENSHOT_SECONDS, 'A screenshot', taking));
    const path = join(this.#options.out, 'failure.png');
    return picture && writeFile(path, picture.data, 'base64').then(() => path);
  }

  /** Writes the report, which takes two profiles or more. `failure` is the error that ended the run, if one did. */
  async conclude(failure?: string): Promise<LeakReport> {
    const outcome = { ...this.#outcome, pageErrors: this.#outcome.pageErrors ?? (await this.errors.list()) };
    const { status, reasons } =
      failure === undefined
        ? exitStatus(outcome, this.#options)
        : { status: 1, reasons: withoutSecrets(failure).split('\n') };
    const { leaks = [], allowed = [], unusedPatterns = [], excerpts = {} } = this.#found ?? {};
    const report: LeakReport = {
      version: 1,
      url: withoutSecrets(this.#options.url),
      leaks,
      allowed,
      unusedPatterns,
      pageErrors: outcome.pageErrors,
      wasJudged: this.#found !== undefined,
      per: outcome.repeats > 0 ? 'repeat' : 'second',
      repeats: outcome.repeats,
      grownBytes: grownBytes(outcome),
      readings: outcome.taken.map(({ seconds, size, wasmBytes, objectUrlBytes, canvasBytes }) => ({
        seconds: Math.round(seconds * 100) / 100,
        ...size,
        wasm: wasmBytes,
        objectUrls: objectUrlBytes,
        ...(canvasBytes !== undefined && { canvases: canvasBytes }),
      })),
      functions: this.series.growth.functions.map((grown) => ({ ...grown, source: withoutSecrets(grown.source) })),
      excerpts,
      status,
      reasons,
    };
    await saveReport(this.#options.out, report);
    return report;
  }
}
