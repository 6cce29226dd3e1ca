// `headroom/leaks`: the recorder, on a page that a test suite already drives.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { within } from './deadline';
import type * as api from './leaks-api';
import { summary } from './record/findings/summary';
import { GivenMaps } from './record/given-maps';
import { ifAnswered, ifPossible } from './record/live-objects';
import { DEFAULTS, type MeasureOptions, patternOf } from './record/options';
import { Recorder } from './record/recorder';
import { prepareFolder } from './record/series';
import type { Session } from './record/session';
import { messageOf, printable, quietly } from './terminal';

type DriversSession = Session & { detach(): Promise<void> };

interface Driven {
  url(): string;
  /** Puppeteer's. */
  createCDPSession?(): Promise<DriversSession>;
  /** Playwright's. */
  context?(): { newCDPSession(page: Driven): Promise<DriversSession> };
}

const OPTIONS = ['repeat', 'allow', 'out', 'symbols'];
const ATTACH_SECONDS = 60;
/** Nobody is at a terminal to stop the run. */
const UNATTENDED = { wantsStop: false, wantsProfile: false, pause: (seconds: number) => sleep(seconds * 1000) };

async function sessionOf(page: Driven): Promise<DriversSession> {
  const opening = page?.createCDPSession?.() ?? page?.context?.().newCDPSession?.(page);
  if (!opening) throw new TypeError("findLeaks takes a page of Playwright's or Puppeteer's as its first argument.");
  const session = await opening.catch((error) => {
    throw new Error(`findLeaks needs an open page in Chromium: ${messageOf(error)}`, { cause: error });
  });
  // Without `connection`, frames and workers are reached through this session, which works alike with both drivers.
  const { send, on, off, detach } = session;
  return {
    send: send.bind(session),
    on: on.bind(session),
    off: off.bind(session),
    detach: detach.bind(session),
    detached: false,
  };
}

async function measure(session: Session, step: () => unknown, options: MeasureOptions, givenMaps: GivenMaps) {
  const recorder = new Recorder(options, { isScripted: true, givenMaps });
  try {
    const { targetInfo } = await session.send('Target.getTargetInfo');
    await within(ATTACH_SECONDS, 'Attaching to the page', recorder.targets.add(session, targetInfo));
    // Before it answers, each frame and worker repeats what it threw earlier, which is not the iteration's doing.
    await Promise.all(recorder.targets.all.map((target) => ifAnswered(target.session.send('Runtime.enable'))));
    recorder.errors.isListening = true;
    await recorder.measure(UNATTENDED, async () => {
      try {
        await step();
      } catch (error) {
        await recorder.saveScreenshot();
        throw error;
      }
    });
    return await recorder.conclude();
  } finally {
    await recorder.objectUrls.end();
  }
}

export const findLeaks: typeof api.findLeaks = async (page, iteration, given = {}) => {
  const { repeat = DEFAULTS.repeats, allow = [], out, symbols = [] } = given;
  const unknown = Object.keys(given).find((name) => !OPTIONS.includes(name));
  if (unknown) throw new TypeError(`findLeaks has no option "${unknown}". It has ${OPTIONS.join(', ')}.`);
  if (typeof iteration !== 'function')
    throw new TypeError('findLeaks takes a function to repeat as its second argument.');
  if (!Number.isInteger(repeat) || repeat < 2)
    throw new RangeError(`repeat must be a whole number, 2 or more, to see whether growth goes on. It is ${repeat}.`);
  const patterns = [allow].flat().map((pattern) => patternOf(pattern, 'allow'));
  const givenMaps = await GivenMaps.open([symbols].flat());
  if (out !== undefined) await prepareFolder(out);

  const driven = page as unknown as Driven;
  const session = await sessionOf(driven);
  const folder = out ?? (await mkdtemp(join(tmpdir(), 'headroom-leaks-')));
  try {
    const options = { ...DEFAULTS, url: driven.url(), out: folder, repeats: repeat, allow: patterns, failOnLeak: true };
    const report = await quietly(() => measure(session, () => iteration(page), options, givenMaps));
    // An empty list must never pass for a clean page.
    if (report.status === 1) throw new Error(`findLeaks could not judge the page. ${report.reasons.join(' ')}`);
    return Object.defineProperty(report, 'toString', { value: () => summary(report).map(printable).join('\n') });
  } finally {
    await ifPossible(session.detach());
    if (out === undefined) await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
};
