// What Headroom adds to 25 four-frame tabs, beside a browser with no extension and one with the simplest there can be.
import { setTimeout as delay } from 'node:timers/promises';
import { browserPids, cpuSeconds, isExtensionProcess, isTabRenderer, privateBytes } from '../test/support/processes.js';
import { until } from '../test/support/until.js';
import { INSTALLS, startBrowser } from './browsers.js';
import { MB, median } from './report.js';

const TABS = 25;
const TYPED_TABS = 5;
/** CPU is counted for this long from the first load, so that work which is merely put off still counts. */
const COUNTED_MS = 120_000;
const RESTED = 'untouched, after two minutes';
const ARTICLE = `<input><h1>Heading</h1>${'<p>Some text, <a href="#">a link</a> and <b>more</b>.'.repeat(100)}`;
const SCRIPT = "<script>document.title = 'Page'</script>";

const KINDS = ['tabs', 'extension', 'browser'];
const kindOf = (pid) => (isTabRenderer(pid) ? 'tabs' : isExtensionProcess(pid) ? 'extension' : 'browser');

/** One browser, and what its tabs have cost since it was marked. */
class Subject {
  #framesServed = 0;

  static async start(install, script) {
    const subject = new Subject();
    const h = await startBrowser(install);
    const serveFrame = (_, response) =>
      response.end(`<!doctype html>${ARTICLE}${script}`, () => subject.#framesServed++);
    const frame = `<iframe src="${new URL(h.site.page(serveFrame)).pathname}"></iframe>`;
    return Object.assign(subject, { h, html: `${ARTICLE}${frame.repeat(3)}${script}` });
  }

  mark() {
    this.before = new Map(browserPids(this.h.browser).map((pid) => [pid, cpuSeconds(pid)]));
  }

  async loadTab() {
    const wanted = this.#framesServed + 3;
    await this.h.targets.send('Target.createTarget', { url: this.h.site.page(this.html) });
    await until(() => this.#framesServed >= wanted);
  }

  async typeInTabs() {
    const { h, html } = this;
    for (let i = 0; i < TYPED_TABS; i++) await (await h.visit(h.site.page(html))).type('input', 'Some words');
    await h.targets.send('Target.createTarget', { url: 'about:blank' });
  }

  newTabPids() {
    return browserPids(this.h.browser).filter((pid) => !this.before.has(pid) && isTabRenderer(pid));
  }

  cpu() {
    const seconds = Object.fromEntries([...KINDS, 'all'].map((kind) => [kind, 0]));
    for (const pid of browserPids(this.h.browser))
      for (const kind of [kindOf(pid), 'all']) seconds[kind] += cpuSeconds(pid) - (this.before.get(pid) ?? 0);
    return seconds;
  }
}

/** Two browsers take turns to load a tab, so that a machine whose speed drifts favours neither. */
async function comparePair(install, script) {
  const pair = [await Subject.start(undefined, script), await Subject.start(install, script)];
  const addedBytes = ([bare, extended]) => median(extended.map(privateBytes)) - median(bare.map(privateBytes));
  try {
    await delay(3000);
    for (const subject of pair) subject.mark();
    const markedAt = Date.now();
    for (let i = 0; i < 2 * TABS; i++) {
      await pair[i % 2].loadTab();
      // Each browser gets its tabs at about the pace of someone opening links one after another.
      await delay(150);
    }
    await delay(5000);
    const pids = pair.map((subject) => subject.newTabPids());
    const untouched = addedBytes(pids);
    await delay(markedAt + COUNTED_MS - Date.now());
    const result = { cpu: pair.map((subject) => subject.cpu()), untouched, [RESTED]: addedBytes(pids) };

    for (const subject of pair) subject.mark();
    await Promise.all(pair.map((subject) => subject.typeInTabs()));
    await delay(3000);
    result.typed = addedBytes(pair.map((subject) => subject.newTabPids()));
    return result;
  } finally {
    for (const { h } of pair) await h.stop();
  }
}

function rowsFor(pages, { headroom, baseline }) {
  const memory = (runs, state) => (median(runs.flatMap((run) => run[state] ?? [])) / MB).toFixed(2);
  const ratios = (runs) => runs.map(({ cpu: [bare, extended] }) => extended.all / bare.all);
  const own = ratios(headroom);
  const spread = `${Math.min(...own).toFixed(2)} to ${Math.max(...own).toFixed(2)}`;
  const added = (kind) => median(headroom.map(({ cpu: [bare, extended] }) => extended[kind] - bare[kind]));
  const split = KINDS.map((kind) => `${kind} ${added(kind).toFixed(2)} s`).join(', ');
  return [
    ...['untouched', RESTED, 'typed'].map((state) => [
      `Memory added per four-frame tab ${pages}, ${state}`,
      `${memory(headroom, state)} MiB (baseline ${memory(baseline, state)})`,
    ]),
    [
      `CPU to load ${TABS} tabs ${pages}, over two minutes`,
      `${median(own).toFixed(2)}x, from ${spread} (baseline ${median(ratios(baseline)).toFixed(2)}x)`,
    ],
    ['Where that CPU goes', `${median(headroom.map(({ cpu }) => cpu[0].all)).toFixed(1)} s without; added: ${split}`],
  ];
}

export async function pageOverhead(rounds = Number(process.env.ROUNDS ?? 3)) {
  const rows = [];
  for (const [pages, script] of [
    ['with scripts', SCRIPT],
    ['without scripts', ''],
  ]) {
    const runs = { baseline: [], headroom: [] };
    for (let round = 0; round < rounds; round++) {
      for (const [name, install] of Object.entries(INSTALLS)) {
        const compare = () => comparePair(install, script);
        // Chromium now and then stalls a load, with no extension too.
        runs[name].push(await compare().catch(compare));
      }
    }
    rows.push(...rowsFor(pages, runs));
  }
  return rows;
}
