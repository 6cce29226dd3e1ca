import { setTimeout as delay } from 'node:timers/promises';
import { APPS, MEMORY_APPS } from '../../test/apps/apps.js';
import { install } from '../../test/apps/install.js';
import { Servers } from '../../test/apps/servers.js';
import { User } from '../../test/apps/user.js';
import { Headroom } from '../../test/support/headroom.js';
import { privateBytes, rendererPid } from '../../test/support/processes.js';

/** Chrome collects a hidden page's garbage after some seconds, which must not fall between the two readings. */
const SETTLE_MS = 25_000;

/** Sets Headroom's estimate of each tab, and the counts behind it, beside what Linux says of the tab's processes. */
async function read(h, tabs) {
  await h.hideTabs();
  await delay(SETTLE_MS);
  const [{ nodes }, rows] = [await h.call('graph.snapshot'), await h.call('tabs.list')];
  const records = await h.chrome('storage.session.get', null);
  return tabs.map(({ tabId, ...tab }) => {
    const row = rows.find((other) => other.tabId === tabId);
    const frames = nodes.filter((node) => node.type === 'frame' && node.tabId === tabId && node.processId);
    const processes = [...new Set(frames.map(({ processId }) => processId))].map((processId) => ({
      actual: privateBytes(rendererPid(h.browser, processId)),
      workers: nodes.filter((node) => node.type === 'worker' && node.processId === processId).length,
      frames: frames
        .filter((frame) => frame.processId === processId)
        .map(({ id, cached }) => ({
          sample: null,
          sampledAt: -1,
          ...records[row.id].data.frames[id.replace('frame:', '')],
          cached,
        })),
    }));
    const actual = processes.reduce((sum, process) => sum + process.actual, 0);
    return { ...tab, processes, actual, estimate: row.memoryBytes };
  });
}

async function withBrowser(action) {
  const h = await Headroom.start();
  return action(h).finally(() => h.stop());
}

/** Generated pages, each in a new tab. Every third is never shown. */
export function observePages(makePages) {
  return withBrowser(async (h) => {
    const tabs = [];
    for (const [name, html] of Object.entries(makePages(h.site))) {
      const url = await h.open(h.site.page(html), { active: tabs.length % 3 < 2 });
      tabs.push({ name, kind: 'generated', tabId: (await h.tab(url)).id });
      await delay(html.includes('src=') ? 1500 : 400);
    }
    return read(h, tabs);
  });
}

/** Each page of each real app, fresh in a new tab, and in a tab that was used for several pages first. */
async function observeApps(apps) {
  install(apps.flatMap((app) => app.packages));
  const servers = new Servers();
  for (const app of apps) await servers.serve(app);
  return withBrowser(async (h) => {
    async function play(app, ...acts) {
      const user = await User.at(h, app.origin);
      for (const act of acts) await act(user);
      await delay(1000);
      await user.leave();
      return user.tabId;
    }
    const tabs = [];
    for (const app of apps) {
      await h.chrome('tabs.remove', await play(app, app.logIn));
      for (const [page, [open, use]] of Object.entries(app.pages)) {
        const name = `${app.name}/${page}`;
        tabs.push({ name, kind: 'fresh', tabId: await play(app, open) });
        tabs.push({ name, kind: 'used', tabId: await play(app, use, open) });
      }
    }
    return read(h, tabs);
  }).finally(() => servers.stop());
}

/** In two browsers, so that the first tabs are read before their cached documents expire. */
export const observeAllApps = async () => [
  ...(await observeApps(APPS.filter((app) => app.pages))),
  ...(await observeApps(MEMORY_APPS)),
];
