import { readFileSync } from 'node:fs';
import { csvParse } from 'd3';
import { expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { openSampleTabs } from '../support/sample-tabs.js';
import { downloadBy, press, shows, textOf, violations } from '../support/views.js';

let h;
useHeadroom({}, (started) => {
  h = started;
});

const titles = (page) => page.$$eval('tbody td:nth-child(2) bdi', (cells) => cells.map((cell) => cell.innerText));
const positions = (page) =>
  page.$$eval('.mark', (marks) =>
    Object.fromEntries(marks.map((mark) => [mark.dataset.id, mark.getAttribute('transform')])),
  );

test('the graph folds, searches, zooms, pans, holds still, and works by keyboard', async () => {
  const urls = await openSampleTabs(h, 36, 4);
  await h.call('tabs.list');
  const page = await h.view('dashboard.html');
  await page.waitForSelector('[data-id="fold:discarded"] ::-p-text(32)');
  // The view's own tab was blank a moment ago, and its frame may still be drawn.
  const ids = (await h.call('graph.snapshot')).nodes.map(({ id }) => id);
  const before = Object.fromEntries(Object.entries(await positions(page)).filter(([id]) => ids.includes(id)));
  expect(Object.keys(before).length).toBeGreaterThan(12);
  await h.open(h.site.page('<title>Newcomer</title>'));
  await page.waitForSelector('.mark ::-p-text(Newcomer)');
  expect(await positions(page)).toMatchObject(before);
  expect(await violations(page)).toEqual([]);

  await page.waitForSelector('.mark[data-type=worker]');
  await page.focus('.graph');
  for (const key of ['Home', 'ArrowRight', 'ArrowDown']) await page.keyboard.press(key);
  await shows(page, urls[1], '.details');
  expect(await page.$$eval('.mark:not(.dimmed)', (marks) => marks.map((mark) => mark.dataset.type).sort())).toEqual([
    'frame',
    'page',
    'process',
    'worker',
  ]);
  expect(await violations(page)).toEqual([]);

  await page.type('input[type=search]', 'sourdough 3');
  await page.keyboard.press('Enter');
  await shows(page, 'Sourdough questions', '.details');

  const transform = () => page.$eval('.graph svg > g', (group) => group.getAttribute('transform'));
  await press(page, 'Zoom in');
  await expect.poll(transform).toContain('scale(1.3)');
  const zoomed = await transform();
  await page.mouse.move(400, 500);
  await page.mouse.down();
  await page.mouse.move(350, 470, { steps: 3 });
  await page.mouse.up();
  await expect.poll(transform).not.toBe(zoomed);
});

test('a view in a hidden tab is sent nothing, and catches up when it is shown', async () => {
  const page = await h.view('dashboard.html');
  await h.hideTabs();
  await page.waitForFunction('document.hidden', { polling: 50 });
  await h.open(h.site.page('<title>Newcomer</title>'), { pinned: true });
  await h.runTimer();
  expect(await page.evaluate('document.body.textContent')).not.toContain('Newcomer');
  await h.activate(page.url());
  await page.waitForSelector('.mark ::-p-text(Newcomer)');
});

test('each of the frames that share a mark can be inspected', async () => {
  const frames = Array.from({ length: 9 }, () => h.site.page('', { host: 'many' }));
  await h.open(h.site.page(frames.map((url) => `<iframe src="${url}"></iframe>`).join(''), { host: 'many' }));
  await h.call('tabs.list');
  const page = await h.view('dashboard.html');
  await page.locator('.mark[data-type=frame]:has(.count) .shape').click();
  await page.waitForSelector('.details select');
  const first = await textOf(page, '.details h2');
  await page.select('.details select', await page.$eval('.details option:last-child', ({ value }) => value));
  await expect.poll(() => textOf(page, '.details h2')).not.toBe(first);
});

test('rows hold still under the pointer', async () => {
  await h.open(h.site.page('<title>Light</title>'));
  const page = await h.view('dashboard.html#tabs');
  await page.locator('tbody td:nth-child(3)').hover();
  await h.open(h.site.page('<title>Heavy</title><script>held = new Uint8Array(200 << 20).fill(1)</script>'));
  await expect.poll(() => textOf(page, 'tbody tr:last-of-type')).toMatch(/Heavy[\s\S]*2\d\d MB/);
  await page.mouse.move(1, 1);
  await expect.poll(async () => (await titles(page))[0]).toBe('Heavy');
});

test('the table sorts, filters, groups, scrolls virtually and acts in bulk, and the log follows', {
  tags: 'slow',
}, async () => {
  const urls = await openSampleTabs(h, 45, 3);
  await h.openDraft(h.site.page('<title>Plan draft</title><textarea></textarea>'));
  const groupId = await h.chrome('tabs.group', { tabIds: [(await h.tab(urls[0])).id] });
  await h.chrome('tabGroups.update', groupId, { title: 'Work' });
  await h.call('tabs.list');
  const page = await h.view('dashboard.html#tabs');
  await expect.poll(async () => (await titles(page))[0]).toBe('Route to the coast');
  expect((await titles(page)).length).toBeLessThan(40);
  await press(page, 'Title');
  await page.$eval('.virtual', (region) => region.scrollTo(0, 1e6));
  await expect.poll(async () => (await titles(page)).at(-1)).toBe('Walking boots 4');

  for (const [grouping, heading] of [
    ['window', 'Window 1'],
    ['site', 'maps.localhost'],
    ['group', 'Work'],
  ]) {
    await page.select('select', grouping);
    await page.$eval('.virtual', (region, end) => region.scrollTo(0, end ? 1e6 : 0), grouping === 'group');
    await shows(page, heading, 'tbody');
  }
  expect(await violations(page)).toEqual([]);

  await page.type('input[type=search]', 'plan hidden');
  await expect.poll(async () => (await titles(page)).sort()).toEqual(['Plan draft', 'Quarterly plan']);
  await page.click('thead input');
  await press(page, 'Discard selected');
  await shows(page, 'Discarded 1 tab. Skipped 1 that holds work.');

  await page.click('a[href="#activity"]');
  await shows(page, 'Discarded by you, with others.', 'tbody tr');
  await page.waitForSelector('.chart .event');
  expect(await violations(page)).toEqual([]);
  await press(page, 'Clear the log');
  await page.locator('dialog .primary').click();
  await shows(page, 'No tab has been discarded yet.');
});

test('hostile titles stay text in every view and in the CSV, and break no layout', async () => {
  const hostile = [
    '<img src=x onerror=alert(1)>',
    '=HYPERLINK("x"), "quoted"',
    '\u202eשלום עולם abc',
    'W'.repeat(10_000),
  ];
  for (const title of hostile) {
    const url = `${h.site.page(`<script>document.title = ${JSON.stringify(title)}</script>`)}?${'x'.repeat(10_000)}`;
    await h.open(url);
  }
  const isIntact = (page) =>
    page.evaluate(
      () =>
        document.documentElement.scrollWidth <= innerWidth &&
        !document.querySelector('img[src=x]') &&
        document.body.textContent.includes('<img src=x'),
    );
  const popup = await h.openPopup();
  await expect.poll(() => isIntact(popup)).toBe(true);
  await popup.close();
  const graph = await h.view('dashboard.html#graph');
  await expect.poll(() => isIntact(graph)).toBe(true);
  const table = await h.view('dashboard.html#tabs');
  await expect.poll(() => isIntact(table)).toBe(true);
  expect(await table.$$eval('tbody tr', (rows) => [...new Set(rows.map((row) => row.offsetHeight))])).toEqual([34]);
  expect(await textOf(table, 'tbody')).toContain(hostile[0]);

  const exported = csvParse(readFileSync(await downloadBy(h, table, 'Export CSV'), 'utf8').slice(1)).map(
    ({ title }) => title,
  );
  expect(exported).toEqual(expect.arrayContaining([hostile[0], `'${hostile[1]}`]));
});
