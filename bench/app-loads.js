// The CPU that the browser takes to load pages of real apps, with no extension, the baseline and Headroom.
import { setTimeout as delay } from 'node:timers/promises';
import { MEMORY_APPS } from '../test/apps/apps.js';
import { install } from '../test/apps/install.js';
import * as mediawiki from '../test/apps/mediawiki/index.js';
import { Servers } from '../test/apps/servers.js';
import { User } from '../test/apps/user.js';
import { Headroom } from '../test/support/headroom.js';
import { browserPids, cpuSeconds } from '../test/support/processes.js';
import { INSTALLS, startBrowser } from './browsers.js';
import { median } from './report.js';

const APPS = [mediawiki, ...MEMORY_APPS];
/** Long enough for Headroom to have inspected the last page. */
const SETTLE_MS = 3000;

/** Logs in to each app, and resolves with the address of each of its pages and the cookies that they need. */
async function findPages() {
  const h = await Headroom.start();
  const urls = [];
  for (const app of APPS) {
    const user = await User.at(h, app.origin);
    await app.logIn(user);
    for (const [open] of Object.values(app.pages)) {
      await open(user);
      urls.push(user.page.url());
    }
  }
  const cookies = await h.browser.cookies();
  await h.stop();
  return { urls, cookies };
}

const cpuByProcess = (h) => new Map(browserPids(h.browser).map((pid) => [pid, cpuSeconds(pid)]));

/** Resolves with each browser's CPU seconds. The tabs are closed only afterwards, or their time would be lost. */
async function loadAll(browsers, urls) {
  const before = browsers.map(cpuByProcess);
  const pages = [];
  for (const url of urls) for (const h of browsers) pages.push(await h.visit(url));
  for (const h of browsers) pages.push(await h.targets.newPage());
  await delay(SETTLE_MS);
  const seconds = browsers.map((h, index) =>
    [...cpuByProcess(h)].reduce((sum, [pid, total]) => sum + total - (before[index].get(pid) ?? 0), 0),
  );
  for (const page of pages) await page.close();
  return seconds;
}

export async function appLoads(rounds = Number(process.env.ROUNDS ?? 5)) {
  install(APPS.flatMap((app) => app.packages));
  const servers = new Servers();
  for (const app of APPS) await servers.serve(app);
  const { urls, cookies } = await findPages();
  const browsers = [await startBrowser(), await startBrowser(INSTALLS.baseline), await startBrowser(INSTALLS.headroom)];
  try {
    for (const h of browsers) await h.browser.setCookie(...cookies);
    // The first round fills the caches.
    await loadAll(browsers, urls);
    const runs = [];
    for (let round = 0; round < rounds; round++) {
      // Each browser is the first to load a page equally often.
      const order = browsers.map((_, index) => browsers[(index + round) % browsers.length]);
      const seconds = await loadAll(order, urls);
      runs.push(browsers.map((h) => seconds[order.indexOf(h)]));
    }
    const ratios = (index) => runs.map((run) => run[index] / run[0]);
    const shown = (values) =>
      `${median(values).toFixed(2)}x, from ${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)}`;
    return [[`CPU to load ${urls.length} pages of real apps`, `${shown(ratios(2))} (baseline ${shown(ratios(1))})`]];
  } finally {
    for (const h of browsers) await h.stop();
    servers.stop();
  }
}
