import { setTimeout as delay } from 'node:timers/promises';
import { install } from '../../test/apps/install.js';
import { Servers } from '../../test/apps/servers.js';
import { User } from '../../test/apps/user.js';
import { Headroom } from '../../test/support/headroom.js';
import { TabReadings } from './tab-readings.js';

async function withReadings(openTabs) {
  const h = await Headroom.start();
  try {
    const readings = new TabReadings(h);
    await openTabs(h, readings);
    return await readings.finish();
  } finally {
    await h.stop();
  }
}

/** Generated pages, each in a new tab. Every third is never shown. */
export function observePages(makePages, kind) {
  return withReadings(async (h, readings) => {
    for (const [i, [name, html]] of Object.entries(makePages(h.site)).entries()) {
      const url = await h.open(h.site.page(html), { active: i % 3 < 2 });
      const { id: tabId } = await h.tab(url);
      // A large page goes on being laid out after it has loaded, and answers only when that is done.
      await delay(html.includes('src=') ? 1500 : 400);
      await h.control.evaluate(
        (tabId) => chrome.scripting.executeScript({ target: { tabId }, world: 'MAIN', func: () => 0 }),
        tabId,
      );
      await readings.add({ name, kind, tabId });
    }
  });
}

/** Each page of each real app, fresh in a new tab, and in a tab that was used for several pages first. */
export async function observeApps(apps) {
  install(apps.flatMap((app) => app.packages));
  const servers = new Servers();
  for (const app of apps) await servers.serve(app);
  return withReadings(async (h, readings) => {
    async function play(app, ...acts) {
      const user = await User.at(h, app.origin);
      for (const act of acts) await act(user);
      await delay(1000);
      await user.leave();
      return user.tabId;
    }
    for (const app of apps) {
      await h.chrome('tabs.remove', await play(app, app.logIn));
      for (const [page, [open, use]] of Object.entries(app.pages)) {
        const name = `${app.name}/${page}`;
        await readings.add({ name, kind: 'fresh', tabId: await play(app, open) });
        await readings.add({ name, kind: 'used', tabId: await play(app, use, open) });
      }
    }
  }).finally(() => servers.stop());
}
