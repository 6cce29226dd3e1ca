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

/**
 * The browsers take turns to load a tab, so that a machine whose speed drifts favours none. Gives each install's
 * result.
 */
async function compareRound(script) {
  const subjects = [];
  try {
    for (const install of [undefined, ...Object.values(INSTALLS)]) subjects.push(await Subject.start(install, script));
    const each = (read) => subjects.map(read);
    const sizes = (pids) => pids.map((own) => median(own.map(privateBytes)));
    await delay(3000);
    each((subject) => subject.mark());
    const markedAt = Date.now();
    for (let i = 0; i < subjects.length * TABS; i++) {
      await subjects[i % subjects.length].loadTab();
      // Each browser gets its tabs at about the pace of someone opening links one after another.
      await delay(100);
    }
    await delay(5000);
    const pids = each((subject) => subject.newTabPids());
    const bytes = { untouched: sizes(pids) };
    await delay(markedAt + COUNTED_MS - Date.now());
    const cpu = each((subject) => subject.cpu());
    bytes[RESTED] = sizes(pids);

    each((subject) => subject.mark());
    await Promise.all(each((subject) => subject.typeInTabs()));
    await delay(3000);
    bytes.typed = sizes(each((subject) => subject.newTabPids()));
    const resultOf = (i) => ({
      cpu: [cpu[0], cpu[i]],
      ...Object.fromEntries(Object.entries(bytes).map(([state, all]) => [state, all[i] - all[0]])),
    });
    return Object.fromEntries(Object.keys(INSTALLS).map((name, i) => [name, resultOf(i + 1)]));
  } finally {
    for (const { h } of subjects) await h.stop();
  }
}

function rowsFor(pages, { headroom, baseline }) {
  const memory = (runs, state) => (median(runs.map((run) => run[state])) / MB).toFixed(2);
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
      // Chromium now and then stalls a load, with no extension too.
      const results = await compareRound(script).catch(() => compareRound(script));
      for (const [name, result] of Object.entries(results)) runs[name].push(result);
    }
    rows.push(...rowsFor(pages, runs));
  }
  return rows;
}
