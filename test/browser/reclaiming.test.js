import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { MB } from '../../src/memory/units';
import { useHeadroom } from '../support/fixture.js';
import { BUILDS } from '../support/headroom.js';
import { cpuSeconds, onLinux, rendererPid } from '../support/processes.js';
import { until } from '../support/until.js';

const SPIN =
  '<script>const { port1, port2 } = new MessageChannel(); port1.onmessage = () => { for (const end = Date.now() + 100; document.hidden && Date.now() < end; ); if (document.hidden) port2.postMessage(0) }; document.onvisibilitychange = () => port2.postMessage(0)</script>';

/** Listing the tabs has them all sampled, so that is left until the wait is over. */
async function expectFrozen(h, url) {
  await until(async () => (await h.tab(url)).frozen, 60_000).catch(() => undefined);
  const { state, notFrozenBecause, cpuLoad } = await h.row(url);
  expect(state, `Load ${cpuLoad}, spared for [${notFrozenBecause}]`).toBe('frozen');
}

describe.each(BUILDS)('%s build', (build) => {
  let h;
  useHeadroom({ build }, (started) => {
    h = started;
  });

  test('over budget by less than one 600 MB tab, that tab goes and six older small ones stay', async () => {
    const small = [];
    for (let i = 0; i < 6; i++) small.push(await h.open());
    const big = await h.open(h.site.page('<script>held = new Uint8Array(580 << 20).fill(1)</script>'));
    await h.weighed(big, 580);
    await h.set({ tabBudgetMB: Math.round((await h.call('memory.totals')).tabBytes / MB) - 100 });
    await h.discarded(big);
    await until(async () => (await h.call('memory.totals')).tabBytes < 300 * MB);
    expect(await Promise.all(small.map((url) => h.isDiscarded(url)))).toEqual(small.map(() => false));
    expect(await h.call('activity.log')).toMatchObject([{ cause: 'budget', url: big }]);
  });

  test.runIf(build === 'full' && onLinux)('a spinning hidden tab is frozen, and thaws with its draft', async () => {
    const { url, page } = await h.openDraft(h.site.page(`<textarea></textarea>${SPIN}`));
    const pid = rendererPid(h.browser, await h.mainProcessId(url));
    const load = async () => {
      const before = cpuSeconds(pid);
      await delay(1000);
      return cpuSeconds(pid) - before;
    };
    await expect.poll(load).toBeGreaterThan(0.15);
    await h.set({ freeze: true });
    await expectFrozen(h, url);
    await expect.poll(load).toBeLessThan(0.02);
    await h.activate(url);
    await until(async () => !(await h.tab(url)).frozen);
    expect(await page.$eval('textarea', ({ value }) => value)).toBe('draft');
  });

  test.runIf(build === 'full')('a manual freeze spares sockets, locks and what a visible page opened', async () => {
    const [plain, child] = [await h.open(), h.site.page()];
    const locking = await h.open(
      h.site.page("<script>navigator.locks.request('l', () => new Promise(() => {}))</script>"),
    );
    const connected = await h.open(h.site.page('<script>socket = new WebSocket("/")</script>'));
    const holder = h.site.file(
      '/holder.js',
      'text/javascript',
      "navigator.locks.request('l', () => new Promise(() => postMessage(1)))",
    );
    const workerLocking = await h.open(
      h.site.page(`<script>(w = new Worker('${holder}')).onmessage = () => { document.title = 'Held' }</script>`),
    );
    await until(async () => (await h.tab(workerLocking)).title === 'Held');
    const opener = h.site.page();
    await (await h.visit(opener)).evaluate((url) => void window.open(url), child);
    await h.loaded(child);
    await h.activate(opener);
    const freeze = async (url) => h.call('tabs.freeze', (await h.tab(url)).id);
    expect([await freeze(locking), await freeze(child), await freeze(plain)]).toEqual([['lock'], ['opener'], []]);
    expect(await freeze(workerLocking)).toEqual(['lock']);
    expect(await freeze(connected)).toEqual(['socket']);
    expect(await h.call('tabs.freeze', (await h.tab(connected)).id, { force: true })).toEqual([]);
    await until(async () => (await h.tab(plain)).frozen);
    await h.call('tabs.wake', [(await h.tab(plain)).id]);
    await until(async () => !(await h.tab(plain)).frozen);
  });

  test.runIf(build === 'stable')('without the debugger permission, freezing says why it is absent', async () => {
    const reply = await h.send('tabs.freeze', (await h.tab(await h.open())).id);
    expect(reply.error).toMatchObject({ code: 'unavailable', message: expect.stringContaining('debugger') });
  });

  test.runIf(build === 'stable')(
    '12 woken tabs never exceed the limit at the server, across a worker stop',
    async () => {
      const held = [];
      let holding = false;
      const urls = [];
      for (let i = 0; i < 12; i++) {
        const serve = (_, response) =>
          holding ? held.push(response) : response.setHeader('cache-control', 'no-store').end('Page');
        urls.push(await h.open(h.site.page(serve)));
        await h.chrome('tabs.discard', (await h.tab(urls[i])).id);
      }
      holding = true;
      expect(await h.call('tabs.wake', await Promise.all(urls.map(async (url) => (await h.tab(url)).id)))).toBe(12);
      for (let served = 0; served < 12; served++) {
        await until(() => held.length >= Math.min(3, 12 - served));
        if (served === 5) await h.stopWorker();
        expect(held.length).toBeLessThanOrEqual(3);
        held.shift().end('Page');
      }
      for (const url of urls) await h.loaded(url);
    },
  );
});

describe('with the debugger, and without measurements', () => {
  let h;
  useHeadroom({ build: 'unmeasured' }, (started) => {
    h = started;
  });

  test('a spinning hidden tab is frozen, and an idle one is not said to use no CPU', async () => {
    const idle = await h.open();
    const { url } = await h.openDraft(h.site.page(`<textarea></textarea>${SPIN}`));
    await h.set({ freeze: true });
    await expectFrozen(h, url);
    expect(await h.row(idle)).toMatchObject({ cpuLoad: null, cpuSource: 'unknown' });
  });
});
