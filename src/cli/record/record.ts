import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'puppeteer-core';
import { hasDisplay } from '../browser/find-browser';
import { asJson, messageOf, note, print } from '../terminal';
import { load, type OpenPage, PageClosed, SignInNeeded, withPage } from './browser';
import { Controls } from './controls';
import { PAGE_NAME } from './findings/saved-report';
import { errorAsText, summary, unusedAsText } from './findings/summary';
import { GivenMaps } from './given-maps';
import type { GoOn } from './leak-finder';
import { parseOptions, type RecordOptions, USAGE } from './options';
import { Recorder } from './recorder';
import { prepareFolder } from './series';
import { loadSteps, StepFailed, type Steps } from './steps';

/** A call to a dying page fails a moment before the browser says why. */
const EXPLANATION_MS = 1000;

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
  { controls, steps, givenMaps }: { controls: Controls; steps: Steps | undefined; givenMaps: GivenMaps },
): Promise<number> {
  const session = await browser.target().createCDPSession();
  const releaseHandles = () => handles.releaseDetached(session.connection());
  const recorder = new Recorder(options, { isScripted: Boolean(steps), givenMaps, browser: session, releaseHandles });
  const { series } = recorder;

  async function run(): Promise<void> {
    recorder.errors.isListening = true;
    await recorder.targets.watch(session);
    await controls.unlessStopped(() => open(page, options.url, steps));
    if (controls.wantsStop) throw new Error('Stopped before the page had loaded.');
    handles.forget();
    note(`Recording ${options.url}. Enter takes a profile, and Ctrl+C takes the last one.`);
    const script: GoOn | undefined = steps && ((enter) => controls.unlessStopped(() => steps.iteration(page, enter)));
    await recorder.measure(controls, script);
    await steps?.teardown(page);
  }
  const explained = run().catch(async (error) => {
    if (error instanceof StepFailed) {
      const picture = await recorder.saveScreenshot();
      const thrown = (await recorder.errors.list()).map((thrown) => `\n  The page threw: ${errorAsText(thrown)}`);
      error.message += `${thrown.join('')}${picture ? `\n  ${picture} shows the page at that moment.` : ''}`;
    }
    await sleep(EXPLANATION_MS);
    throw error;
  });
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
  const report = await recorder.conclude(isError ? messageOf(failure.error) : undefined);
  // What grew before a crash is likely to be its cause.
  print(options.json ? [asJson(report)] : summary(report));
  if (isError) throw failure.error;
  if (failure?.error instanceof PageClosed)
    note(`${failure.error.message} The series ends with the profile before that.`);
  note(
    '',
    ...givenMaps.unused.map((path) => `${path} has no source map for a script that the page ran.`),
    ...(options.json ? report.unusedPatterns.map(unusedAsText) : []),
    `To read or send on: ${join(options.out, PAGE_NAME)}`,
    `For the callers: headroom report ${last.path} --base ${first.path} --cum`,
    ...report.reasons,
  );
  return report.status;
}

export async function record(args: string[]): Promise<number> {
  const options = parseOptions(args);
  if (!options) {
    print(USAGE.split('\n'));
    return 0;
  }
  const steps = options.script === undefined ? undefined : await loadSteps(options.script);
  const givenMaps = await GivenMaps.open(options.symbols);
  await prepareFolder(options.out);
  if (!options.headless && !hasDisplay) note('There is no display, so the browser runs headless.');
  const headless = options.headless || !hasDisplay;
  const controls = new Controls();
  return withPage({ ...options, headless }, (open) => recordPage(open, options, { controls, steps, givenMaps }));
}
