import { setTimeout as sleep } from 'node:timers/promises';
import { megabytes, note, print } from '../terminal';
import { type Host, load, type OpenPage, PageClosed, withPage } from './browser';
import { Controls } from './controls';
import { Heaps, totalOf } from './heaps';
import { parseOptions, type RecordOptions, USAGE } from './options';
import { takeProfiles, warmUp } from './schedule';
import { prepareFolder, Series } from './series';
import { loadSteps, type Steps } from './steps';
import { summary } from './summary';
import { Targets } from './targets';

/** A call to a dying page fails a moment before the browser says why. */
const EXPLANATION_MS = 1000;

async function recordPage(
  { browser, page, lost }: OpenPage,
  options: RecordOptions,
  controls: Controls,
  steps?: Steps,
): Promise<number> {
  const session = await browser.target().createCDPSession();
  const targets = new Targets();
  const heaps = new Heaps(targets);
  const series = new Series(options.out, heaps, session);

  async function run(): Promise<void> {
    await targets.watch(session);
    await controls.unlessStopped(() => load(page, options.url));
    if (controls.wantsStop) throw new Error('Stopped before the page had loaded.');
    note(`Recording ${options.url}. Enter takes a profile, and Ctrl+C takes the last one.`);
    const repeat = steps && (() => controls.unlessStopped(() => steps.iteration(page)));
    const recording = { options, heaps, series, controls, repeat };
    if (steps) await controls.unlessStopped(() => steps.setup(page));
    // The first time through loads code and fills caches.
    await repeat?.();
    await warmUp(recording);
    await takeProfiles(recording);
  }
  const explained = run().catch((error) => sleep(EXPLANATION_MS).then(() => Promise.reject(error)));
  const failure = await Promise.race([lost, controls.fault, explained]).then(
    () => undefined,
    (error: unknown) => ({ error }),
  );

  const [first, ...later] = series.taken;
  const last = later.at(-1);
  if (!first || !last) throw failure?.error;
  // What grew before a crash is likely to be its cause.
  print(summary(first, last, series.growth.functions));
  if (failure?.error instanceof PageClosed)
    note(`${failure.error.message} The series ends with the profile before that.`);
  else if (failure) throw failure.error;
  note('', `For the callers: headroom report ${last.path} --base ${first.path} --cum`);

  const grownBytes = totalOf(last.size) - totalOf(first.size);
  if (grownBytes <= options.failOverBytes) return 0;
  note(`The heap grew by ${megabytes(grownBytes)}, which is over the limit of ${megabytes(options.failOverBytes)}.`);
  return 2;
}

export async function record(args: string[], host: Host): Promise<number> {
  const options = parseOptions(args);
  if (!options) {
    print(USAGE.split('\n'));
    return 0;
  }
  const steps = options.script === undefined ? undefined : await loadSteps(options.script);
  await prepareFolder(options.out);
  if (!options.headless && !host.hasDisplay) note('There is no display, so the browser runs headless.');
  const headless = options.headless || !host.hasDisplay;
  const controls = new Controls();
  return withPage(host, { ...options, headless }, (open) => recordPage(open, options, controls, steps));
}
