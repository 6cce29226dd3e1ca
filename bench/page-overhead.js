// What Headroom adds to 25 four-frame tabs, beside a browser with no extension and one with the simplest there can be.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Headroom } from '../test/support/headroom.js';
import { browserPids, cpuSeconds, isExtensionProcess, isTabRenderer, privateBytes } from '../test/support/processes.js';
import { until } from '../test/support/until.js';
import { MB, median } from './report.js';

const TABS = 25;
const TYPED_TABS = 5;
/** Chrome collects a hidden tab's garbage within about this long. Only the first round waits for that. */
const REST_MS = 60_000;
const RESTED = 'untouched, a minute later';
const ARTICLE = `<input><h1>Heading</h1>${'<p>Some text, <a href="#">a link</a> and <b>more</b>.'.repeat(100)}`;
const SCRIPT = "<script>document.title = 'Page'</script>";

const KINDS = ['tabs', 'extension', 'browser'];
const kindOf = (pid) => (isTabRenderer(pid) ? 'tabs' : isExtensionProcess(pid) ? 'extension' : 'browser');

/** One empty content script in every frame. */
async function installBaseline(h) {
  const folder = join(h.folder, 'baseline');
  const content_scripts = [{ js: ['empty.js'], matches: ['http://*/*'], all_frames: true, run_at: 'document_start' }];
  mkdirSync(folder);
  writeFileSync(join(folder, 'empty.js'), ';');
  writeFileSync(
    join(folder, 'manifest.json'),
    JSON.stringify({ manifest_version: 3, name: 'Baseline', version: '1', content_scripts }),
  );
  await h.browser.installExtension(folder);
}

const SETUPS = { none: async () => {}, baseline: installBaseline, headroom: (h) => h.install({}) };

/** The memory of a few more tabs, each typed in and then hidden. */
async function typedBytes(h, html) {
  const before = browserPids(h.browser);
  for (let i = 0; i < TYPED_TABS; i++) await (await h.visit(h.site.page(html))).type('input', 'Some words');
  const pids = browserPids(h.browser).filter((pid) => !before.includes(pid) && isTabRenderer(pid));
  await h.targets.send('Target.createTarget', { url: 'about:blank' });
  await delay(3000);
  return median(pids.map(privateBytes));
}

async function loadTabs(setup, script, withRest) {
  const h = await Headroom.start({ install: false });
  await SETUPS[setup](h);
  await delay(3000);
  const before = new Map(browserPids(h.browser).map((pid) => [pid, cpuSeconds(pid)]));
  let frames = 0;
  const frame = h.site.page((_, response) => response.end(`<!doctype html>${ARTICLE}${script}`, () => frames++));
  const html = `${ARTICLE}${`<iframe src="${new URL(frame).pathname}"></iframe>`.repeat(3)}${script}`;
  for (let i = 1; i <= TABS; i++) {
    await h.targets.send('Target.createTarget', { url: h.site.page(html) });
    await until(() => frames >= 3 * i).catch(async (error) => {
      await h.stop();
      throw error;
    });
    // About the pace of someone opening links one after another.
    await delay(300);
  }
  // Long enough for Headroom to have inspected every page.
  await delay(5000);
  const pids = browserPids(h.browser);
  const cpuOf = (some) => some.reduce((total, pid) => total + cpuSeconds(pid) - (before.get(pid) ?? 0), 0);
  const measuredAt = Date.now();
  const tabBytes = () => median(pids.filter((pid) => !before.has(pid) && isTabRenderer(pid)).map(privateBytes));
  const result = {
    cpu: cpuOf(pids),
    cpuBy: Object.fromEntries(KINDS.map((kind) => [kind, cpuOf(pids.filter((pid) => kindOf(pid) === kind))])),
    untouched: tabBytes(),
    typed: await typedBytes(h, html),
  };
  if (withRest) {
    await delay(measuredAt + REST_MS - Date.now());
    result[RESTED] = tabBytes();
  }
  await h.stop();
  return result;
}

function rowsFor(pages, runs) {
  const added = (setup, pick) => median(runs.map((run) => pick(run[setup]) - pick(run.none)).filter(Number.isFinite));
  const memory = (state) =>
    ['headroom', 'baseline'].map((setup) => (added(setup, (result) => result[state]) / MB).toFixed(2));
  const ratios = (setup) => runs.map((run) => run[setup].cpu / run.none.cpu);
  const [own, baseline] = [ratios('headroom'), ratios('baseline')];
  const spread = `${Math.min(...own).toFixed(2)} to ${Math.max(...own).toFixed(2)}`;
  const split = KINDS.map((kind) => `${kind} ${added('headroom', ({ cpuBy }) => cpuBy[kind]).toFixed(2)} s`);
  return [
    ...['untouched', RESTED, 'typed'].map((state) => {
      const [headroom, simplest] = memory(state);
      return [`Memory added per four-frame tab ${pages}, ${state}`, `${headroom} MiB (baseline ${simplest})`];
    }),
    [
      `CPU to load ${TABS} tabs ${pages}`,
      `${median(own).toFixed(2)}x, from ${spread} (baseline ${median(baseline).toFixed(2)}x)`,
    ],
    [
      'Where that CPU goes',
      `${median(runs.map((run) => run.none.cpu)).toFixed(1)} s without; added: ${split.join(', ')}`,
    ],
  ];
}

export async function pageOverhead(rounds = Number(process.env.ROUNDS ?? 5)) {
  const rows = [];
  const setups = Object.keys(SETUPS);
  for (const [pages, script] of [
    ['with scripts', SCRIPT],
    ['without scripts', ''],
  ]) {
    const runs = Array.from({ length: rounds }, () => ({}));
    for (const [round, run] of runs.entries()) {
      // The order rotates, so that a machine that is speeding up or slowing down favours none.
      for (const i of setups.keys()) {
        const setup = setups[(i + round) % setups.length];
        // Chromium now and then stalls a load, with no extension too.
        const load = () => loadTabs(setup, script, round === 0);
        run[setup] = await load().catch(load);
      }
    }
    rows.push(...rowsFor(pages, runs));
  }
  return rows;
}
