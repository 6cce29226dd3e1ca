import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'puppeteer-core';
import { hasDisplay } from '../browser/find-browser';
import { note, print } from '../terminal';
import { load, type OpenPage, PageClosed, SignInNeeded, withPage } from './browser';
import { Controls } from './controls';
import { Heaps } from './heaps';
import { LeakFinder } from './leak-finder';
import { parseOptions, type RecordOptions, USAGE } from './options';
import { hasSetEnd, takeProfiles, warmUp } from './schedule';
import { prepareFolder, Series } from './series';
import { loadSteps, type Steps } from './steps';
import { summary, summaryAsJson } from './summary';
import { Targets } from './targets';
import { type Outcome, verdict } from './verdict';

/** A call to a dying page fails a moment before the browser says why. */
const EXPLANATION_MS = 1000;
/** With no script to repeat, this is how long the page is watched for the code that adds to a leak. */
const WATCH_SECONDS = 2;

async function open(page: Page, url: string, steps: Steps | undefined): Promise<void> {
  let isRefused = false;
  await load(page, url).catch((error) => {
    if (!(error instanceof SignInNeeded && steps?.hasSetup)) throw error;
    isRefused = true;
  });
  page.on('response', (response) => {
    if (response.request().isNavigationRequest() && response.frame() === page.mainFrame()) isRefused &&= !response.ok();
  });
  await steps?.setup(page);
  if (isRefused) await load(page, url);
}

async function recordPage(
  { browser, page, handles, lost }: OpenPage,
  options: RecordOptions,
  controls: Controls,
  steps?: Steps,
): Promise<number> {
  const session = await browser.target().createCDPSession();
  const targets = new Targets();
  const heaps = new Heaps(targets, () => handles.releaseDetached(session.connection()));
  const series = new Series(options.out, heaps, session, () => targets.navigations);
  const finder = new LeakFinder(options.out, heaps, series.maps, steps ? 'repeat' : 'second');
  const outcome: Outcome = { taken: series.taken, repeats: 0, wasCutShort: hasSetEnd(options), leaks: undefined };

  async function run(): Promise<void> {
    await targets.watch(session);
    await controls.unlessStopped(() => open(page, options.url, steps));
    if (controls.wantsStop) throw new Error('Stopped before the page had loaded.');
    handles.forget();
    note(`Recording ${options.url}. Enter takes a profile, and Ctrl+C takes the last one.`);
    const repeat = steps && (() => controls.unlessStopped(() => steps.iteration(page)));
    const recording = { options, heaps, series, controls, repeat, look: (moment: number) => finder.look(moment) };
    // The first time through loads code and fills caches.
    await repeat?.();
    await warmUp(recording);
    Object.assign(outcome, await takeProfiles(recording));
    const goOn = repeat ?? (() => sleep(WATCH_SECONDS * 1000));
    if (!outcome.wasCutShort) outcome.leaks = await finder.find(repeat && controls.wantsStop ? undefined : goOn);
    await series.dumped;
    await steps?.teardown(page);
  }
  const explained = run().catch((error) => sleep(EXPLANATION_MS).then(() => Promise.reject(error)));
  const failure = await Promise.race([lost, controls.fault, explained]).then(
    () => undefined,
    (error: unknown) => ({ error }),
  );

  // A closed page leaves the browser able to hand over the last dump, but a closed browser never does.
  if (browser.connected) await Promise.race([series.dumped, sleep(EXPLANATION_MS, undefined, { ref: false })]);
  const [first, ...later] = series.taken;
  const last = later.at(-1);
  if (!first || !last) throw failure?.error;
  const isError = failure && !(failure.error instanceof PageClosed);
  const { status, reasons } = verdict(outcome, options);
  const { functions } = series.growth;
  // What grew before a crash is likely to be its cause.
  print(options.json ? [summaryAsJson(outcome, functions, isError ? 1 : status)] : summary(outcome, functions));
  if (isError) throw failure.error;
  if (failure?.error instanceof PageClosed)
    note(`${failure.error.message} The series ends with the profile before that.`);
  note('', `For the callers: headroom report ${last.path} --base ${first.path} --cum`, ...reasons);
  return status;
}

export async function record(args: string[]): Promise<number> {
  const options = parseOptions(args);
  if (!options) {
    print(USAGE.split('\n'));
    return 0;
  }
  const steps = options.script === undefined ? undefined : await loadSteps(options.script);
  await prepareFolder(options.out);
  if (!options.headless && !hasDisplay) note('There is no display, so the browser runs headless.');
  const headless = options.headless || !hasDisplay;
  const controls = new Controls();
  return withPage({ ...options, headless }, (open) => recordPage(open, options, controls, steps));
}
