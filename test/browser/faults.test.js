import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, expect } from 'vitest';
import { HOUR } from '../../src/time/clock';
import { extensionsPage } from '../support/extensions-page.js';
import { Headroom } from '../support/headroom.js';
import { until } from '../support/until.js';
import { expectFreed, expectKept } from '../support/verdicts.js';

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's dependencies from this pattern
  h: async ({}, use) => {
    const h = await Headroom.start();
    await use(h);
    await h.stop();
  },
});

const stored = (h, area) => h.chrome(`storage.${area}.get`, null);

test('the worker is stopped in the middle of a batch', { tags: 'slow' }, async ({ h }) => {
  const { url: draft } = await h.openDraft();
  const urls = [];
  for (let i = 0; i < 12; i++) urls.push(await h.open());
  await h.set({ discardAfterMinutes: 0.001 });
  for (const reached of [0, 4, 8]) {
    await h.call('settings.get');
    await h.discarded(urls[reached]);
    await h.stopWorker();
  }
  // With nothing to wake it, the worker carries on at its next heartbeat.
  await until(async () => (await Promise.all(urls.map((url) => h.isDiscarded(url)))).every(Boolean), 60_000);
  expect(await h.reasons(draft)).toEqual(['unsaved-input']);
  expect((await h.call('activity.log')).map(({ url, cause }) => `${url} ${cause}`).sort()).toEqual(
    urls.map((url) => `${url} timer`).sort(),
  );
});

test('the browser is killed and restored with discarded, grouped and pinned tabs', { tags: 'slow' }, async ({ h }) => {
  const [discarded, grouped, pinned] = [await h.open(), await h.open(), await h.open(h.site.page(), { pinned: true })];
  await h.chrome('tabs.group', { tabIds: [(await h.tab(grouped)).id] });
  await h.call('tabs.discard', (await h.tab(discarded)).id);
  await h.call('tabs.keep', (await h.tab(grouped)).id, true);
  await h.set({ discardAtStartup: true });
  const last = await h.open();
  const urls = [discarded, grouped, pinned, last];
  const before = await Promise.all(urls.map((url) => h.row(url)));
  const sessions = join(h.folder, 'profile/Default/Sessions');
  await until(async () => (await stored(h, 'local'))[before[3].id]);
  await until(() => readdirSync(sessions).some((name) => readFileSync(join(sessions, name)).includes(last)));

  h.browser.process().kill('SIGKILL');
  await once(h.browser.process(), 'exit');
  // After a crash Chrome waits for a click on "Restore". This stands in for it.
  writeFileSync(join(h.folder, 'profile/Default/Preferences'), JSON.stringify({ profile: { exit_type: 'Normal' } }));
  h.launchOptions.args = ['--restore-last-session'];
  await h.launch();
  await h.install({});
  await expect.poll(async () => (await h.row(last)).state).toBe('discarded');
  const after = await Promise.all(urls.map((url) => h.row(url)));
  expect(after.map(({ id }) => id)).toEqual(before.map(({ id }) => id));
  expect(after).toMatchObject([
    { discardCount: expect.toSatisfy((count) => count >= 1) },
    { keptByUser: true, groupId: expect.any(Number) },
    { pinned: true },
    {},
  ]);
  await h.call('tabs.wake', [after[1].tabId]);
  await expect.poll(() => h.row(grouped)).toMatchObject({ state: 'hidden', keptBecause: ['kept-tab'] });
});

test('the extension is updated, then removed', async ({ h }) => {
  const { url, page } = await h.openDraft();
  const [idle, frozen] = [await h.open(), await h.open()];
  const complaints = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  await until(async () => !(await h.tab(url)).autoDiscardable);
  const { id } = await h.row(frozen);
  await h.freeze(frozen);
  await until(async () => Object.values((await stored(h, 'local'))[id]?.data.frames ?? {})[0]?.flags);

  await h.call('control.pause', null);
  await h.update();
  expect((await h.chrome('runtime.getManifest')).version).toBe('1.0');
  expect(await h.reasons(url)).toContain('paused');
  await h.call('control.resume');
  await expectKept(h, url, 'unsaved-input');
  for (const clean of [idle, frozen]) await expectFreed(h, clean);

  await h.activate(url);
  for (const _ of 'draft') await page.keyboard.press('Backspace');
  await until(async () => (await h.tab(url)).autoDiscardable);

  await h.browser.uninstallExtension(h.id);
  await page.keyboard.type('still works');
  expect(await page.$eval('textarea', ({ value }) => value)).toBe('still works');
  expect((await h.targets.list('tab')).map((info) => info.url)).toEqual(expect.arrayContaining([url, idle, frozen]));
  expect(complaints).toEqual([]);
});

test('site access is withheld, then given back', async ({ h }) => {
  const extensions = await extensionsPage(h);
  const { url: draft } = await h.openDraft();
  await extensions.setSiteAccess('ON_CLICK');
  const url = await h.open();
  await h.set({ discardAfterMinutes: 0.001 });
  expect([await h.reasons(url), await h.reasons(draft)]).toEqual([['unknown'], ['unsaved-input', 'unknown']]);
  await extensions.setSiteAccess('ON_ALL_SITES');
  await expectFreed(h, url);
  expect(await extensions.errors()).toEqual([]);
});

test('storage is corrupt', async ({ h }) => {
  const [{ url: draft }, idle] = [await h.openDraft(), await h.open()];
  await until(async () => !(await h.tab(draft)).autoDiscardable);
  const junk = [null, 'text', { version: 1, data: { state: 7 } }, { version: 99 }, { version: 1, data: [[]] }];
  await h.stopWorker();
  for (const area of ['local', 'session']) {
    const keys = [...Object.keys(await stored(h, area)), 'log', 'learned', 'recording', 'pressure', 'timeline'];
    await h.chrome(`storage.${area}.set`, Object.fromEntries(keys.map((key, i) => [key, junk[i % junk.length]])));
  }
  await h.stopWorker();
  await h.set({ adaptive: false, keepFreeMB: 0 });
  await expectKept(h, draft, 'unsaved-input');
  await expectFreed(h, idle);
});

test('storage is full', { tags: 'slow' }, async ({ h }) => {
  await h.set({ discardAfterMinutes: 0.001 });
  await h.control.evaluate(async () => {
    for (let size = 2 ** 23, i = 0; size >= 1; size /= 2) {
      while (
        await chrome.storage.local.set({ [i++]: 'x'.repeat(size) }).then(
          () => true,
          () => false,
        )
      );
    }
  });
  expect((await h.send('settings.update', { keepSites: [`${'long.'.repeat(40)}test`] })).error.code).toBe(
    'storage-failed',
  );
  const { url: draft } = await h.openDraft();
  const idle = h.site.page();
  await h.chrome('tabs.create', { url: idle, active: false });
  await h.discarded(idle);
  expect(await h.reasons(draft)).toEqual(['unsaved-input']);
  const popup = await h.openPopup();
  await popup.waitForSelector('::-p-text(cannot save its state)');
});

test('the clock jumps forwards, then backwards', { tags: 'slow' }, async ({ h }) => {
  await h.set({ discardAfterMinutes: 30 });
  const url = await h.open();
  for (const jump of [10 * HOUR, -10 * HOUR]) {
    // To a woken worker, a clock that has jumped looks like a stored time that is far off.
    await until(async () => {
      await h.stopWorker();
      const { pulse } = await stored(h, 'session');
      pulse.data.clock.wall -= jump;
      await h.chrome('storage.session.set', { pulse });
      return !(await h.workerId());
    });
    const { state, dueAt } = await h.row(url);
    expect([state, Math.ceil((dueAt - Date.now()) / 300_000)]).toEqual(['hidden', 6]);
  }
  await expectFreed(h, url);
});
