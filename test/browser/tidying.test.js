import { afterEach, expect, test } from 'vitest';
import { DAY } from '../../src/time/clock';
import { useHeadroom } from '../support/fixture.js';
import { until } from '../support/until.js';
import { chooseFile, press, shows, textOf, violations } from '../support/views.js';

let h;
useHeadroom({}, (started) => {
  h = started;
});
afterEach(() => h.call('tidy.forget'));

const titled = (title, body = '') => h.site.page(`<title>${title}</title>${body}`);
const titles = (page) => page.$$eval('tbody td bdi', (cells) => cells.map(({ innerText }) => innerText).sort());
const strip = async () =>
  (await h.chrome('tabs.query', {})).map(({ url, pinned, groupId }) => ({ url, pinned, isGrouped: groupId >= 0 }));

/** Rewrites when each tab was last seen, in the worker's own records. */
async function makeOld(daysByUrl) {
  const rows = await h.call('tabs.list');
  await h.stopWorker();
  for (const { id, url } of rows.filter((row) => row.url in daysByUrl)) {
    const stored = await h.chrome('storage.session.get', id);
    stored[id].data.data.lastSeen.values.at = Date.now() - daysByUrl[url] * DAY;
    await h.chrome('storage.session.set', stored);
  }
  await h.stopWorker();
}

async function closeAll(page) {
  await page.click('thead input');
  await press(page, 'Close selected');
}

test('tabs not seen for a week or a month are found, closed, and brought back where they were', async () => {
  const [old, fresh, older, oldest] = [
    await h.open(titled('Old')),
    await h.open(titled('Fresh')),
    await h.open(titled('Older')),
    await h.open(titled('Oldest')),
  ];
  await h.call('tabs.discard', (await h.tab(oldest)).id);
  const groupId = await h.chrome('tabs.group', { tabIds: [(await h.tab(older)).id, (await h.tab(oldest)).id] });
  await h.chrome('tabGroups.update', groupId, { title: 'Trip', color: 'red' });
  await makeOld({ [old]: 8, [fresh]: 6, [older]: 31, [oldest]: 90 });

  const page = await h.view('dashboard.html#tabs');
  const before = await strip();
  await page.select('[aria-label="Tidy up"]', 'month');
  await expect.poll(() => titles(page)).toEqual(['Older', 'Oldest']);
  await page.select('[aria-label="Tidy up"]', 'week');
  await expect.poll(() => titles(page)).toEqual(['Old', 'Older', 'Oldest']);
  await closeAll(page);
  await shows(page, 'Closed 3 tabs.');
  expect(await strip()).toEqual(before.filter(({ url }) => ![old, older, oldest].includes(url)));
  await shows(page, 'bring back 3 closed tabs');
  expect(await violations(page)).toEqual([]);

  await h.stopWorker();
  await page.reload();
  await press(page, 'Undo');
  await shows(page, 'Brought back 3 tabs.');
  for (const url of [old, older, oldest]) await h.discarded(url);
  expect(await strip()).toEqual(before);
  expect(await h.chrome('tabGroups.query', {})).toMatchObject([{ title: 'Trip', color: 'red' }]);
  await shows(page, 'Not seen for a month (2)', '[aria-label="Tidy up"]');
});

test('closing asks about work, held text and kept tabs, and never closes the dashboard', async () => {
  const draft = await h.openDraft(titled('Draft', '<textarea></textarea><script>onbeforeunload = () => true</script>'));
  const held = await h.openDraft(titled('Held', '<textarea></textarea>'));
  await h.call('tabs.discard', (await h.tab(held.url)).id, { force: true });
  const figures = titled('Figures', '<form><input><button>Send</button></form>');
  await (await h.visit(figures)).type('input', '123456');
  await h.call('tabs.discard', (await h.tab(figures)).id, { force: true });
  await h.set({ keepPinned: false });
  const pinned = await h.open(titled('Pinned'), { pinned: true });
  await h.chrome('tabs.discard', (await h.tab(pinned)).id);
  await h.open(titled('Plain'));
  const page = await h.view('dashboard.html#tabs');
  await page.waitForSelector('[aria-label="Select Plain"]');
  for (const title of ['Draft', 'Held', 'Figures', 'Pinned', 'Plain', 'Headroom dashboard'])
    await page.locator(`[aria-label="Select ${title}"]`).click();
  await press(page, 'Close selected');
  await shows(page, '4 tabs were left open', 'dialog');
  for (const line of ['Draft: It has input', 'Closing it erases', 'Pinned: It is pinned'])
    expect(await textOf(page, 'dialog')).toContain(line);
  expect((await h.tab(draft.url)).discarded).toBe(false);
  expect(await violations(page)).toEqual([]);

  await press(page, 'Close anyway');
  await shows(page, 'bring back 5 closed tabs');
  expect(await Promise.all([draft.url, held.url, pinned].map((url) => h.tab(url)))).toEqual(Array(3).fill(undefined));
  expect(JSON.stringify(await h.chrome('storage.local.get', null))).not.toContain('closedTabs');
});

test('a window that went with its last tab comes back', async () => {
  const urls = [titled('First'), titled('Second')];
  const { tabs } = await h.chrome('windows.create', { url: urls });
  for (const url of urls) await h.loaded(url);
  await h.call(
    'tidy.close',
    tabs.map(({ id }) => id),
    { force: true },
  );
  expect(await h.call('tidy.undo')).toEqual({ reopened: 2, failed: [] });
  const back = [await until(() => h.tab(urls[0])), await until(() => h.tab(urls[1]))];
  expect(back.map(({ index, windowId }) => [index, windowId])).toEqual(
    [0, 1].map((index) => [index, back[0].windowId]),
  );
});

test('a link opened in the background is discarded once it has loaded, and one opened in front is not', async () => {
  const [behind, inFront] = [titled('Behind'), titled('In front')];
  const earlier = await h.open();
  const page = await h.visit(titled('Links', `<a href="${behind}">one</a> <a href="${inFront}" target=_blank>two</a>`));
  await h.set({ unloadBackgroundTabs: true });
  await page.click('a[target]');
  await h.loaded(inFront);
  await h.activate(page.url());
  await page.click('a', { button: 'middle' });
  await until(() => h.tab(behind));
  await h.discarded(behind);
  expect(await h.row(behind)).toMatchObject({ title: 'Behind', discardCause: 'background' });
  expect([await h.isDiscarded(earlier), await h.isDiscarded(inFront)]).toEqual([false, false]);
});

test('the timer spares the tabs last seen, and the next to be seen frees the oldest', async () => {
  const urls = [];
  for (let i = 0; i < 3; i++) {
    urls.push(await h.open(h.site.page(), { active: true }));
    await h.row(urls[i]);
  }
  await h.hideTabs();
  await h.set({ keepRecentTabs: 2, discardAfterMinutes: 0.002 });
  await h.discarded(urls[0]);
  expect([await h.reasons(urls[1]), await h.reasons(urls[2])]).toEqual([['recent-tab'], ['recent-tab']]);
  await h.row(await h.open(h.site.page(), { active: true }));
  await h.hideTabs();
  await h.discarded(urls[1]);
  expect(await h.isDiscarded(urls[2])).toBe(false);
});

test("Auto Tab Discard's like settings are imported", async () => {
  const page = await h.view('options.html');
  const stored = { number: 6, './plugins/new/core.js': true };
  await chooseFile(page, h.file('atd.json', JSON.stringify({ 'chrome.storage.local': stored })));
  await shows(page, 'Tabs last seen to keep loaded: 0 → 6', 'dialog');
  await press(page, 'Apply');
  await expect.poll(() => h.call('settings.get')).toMatchObject({ keepRecentTabs: 6, unloadBackgroundTabs: true });
});
