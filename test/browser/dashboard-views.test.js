import { readFileSync } from 'node:fs';
import { csvParse } from 'd3';
import { expect, test } from 'vitest';
import { top } from '../support/analyse.js';
import { useHeadroom } from '../support/fixture.js';
import { saveSnapshot } from '../support/heap-snapshots.js';
import { minify } from '../support/minified.js';
import { openManyTabs } from '../support/sample-tabs.js';
import { until } from '../support/until.js';
import { chooseFile, downloadBy, isInView, press, shows } from '../support/views.js';

let h;
useHeadroom({ build: 'full' }, (started) => {
  h = started;
});

const titled = (title, body = '', place = {}) => h.site.page(`<title>${title}</title>${body}`, place);
const exportedTitles = async (page) =>
  csvParse(readFileSync(await downloadBy(h, page, 'Export CSV'), 'utf8').slice(1)).map(({ title }) => title);
const goTo = (page, view) => page.click(`nav a[href="#${view}"]`);

test('the CSV, the log and profiles lose only the words that may have been typed', async () => {
  const kept = ['Inbox (3) - Mail', '2 apple trees', '… - Search results'];
  const urls = [
    await h.open(`${titled(kept[0])}#inbox`),
    await h.open(`${titled(kept[1])}?page=2&utm_medium=app`),
    await h.open(`${titled('Plum kettle - Search results')}?q=plum+kettle`),
  ];
  const profile = await top(Buffer.from(await h.call('profiles.export'), 'base64'), { showSmall: true });
  for (const title of kept) expect(profile.join()).toContain(`page ${title}`);
  for (const url of urls) await h.call('tabs.discard', (await h.tab(url)).id);
  expect((await h.call('activity.log')).map(({ title }) => title).slice(0, 3)).toEqual(kept.toReversed());
  expect(await exportedTitles(await h.view('dashboard.html#tabs'))).toEqual(expect.arrayContaining(kept));
});

test('the CSV is in the order of the screen, groups included', async () => {
  for (const [title, host] of Object.entries({ 'Row A': 'one', 'Row B': 'two', 'Row C': 'one' }))
    await h.open(titled(title, '', { host }));
  const page = await h.view('dashboard.html#tabs');
  await page.type('input[type=search]', 'Row');
  await press(page, 'Title');
  await page.select('[aria-label=Grouping]', 'site');
  await shows(page, 'two.localhost 1 tab');
  const shown = await page.$$eval('tbody td bdi', (cells) => cells.map(({ innerText }) => innerText));
  expect(shown.join()).toContain('Row A,Row C');
  expect(await exportedTitles(page)).toEqual(shown);
});

test("findings stay under their own tab's name, and an investigation ends with the dashboard", async () => {
  const leak = '<script>class Order {}; kept = []; setInterval(() => kept.push(new Order()), 50)</script>';
  const [shop, calm] = [await h.open(titled('Shop', leak)), await h.open(titled('Calm'))];
  const view = await h.view('dashboard.html#investigate');
  const chosen = () => view.$eval('select', ({ selectedOptions }) => selectedOptions[0].text);
  await press(view, 'Start');
  await view.waitForFunction(() => document.querySelector('.series').getAttribute('d'));
  await press(view, 'Stop');
  await shows(view, 'Start');
  await h.chrome('tabs.remove', (await h.tab(shop)).id);
  await h.open(titled('Later'));
  await shows(view, 'Later', 'select');
  expect(await chosen()).toBe('Shop');

  await view.select('select', (await h.row(calm)).id);
  await view.waitForFunction(() => !document.querySelector('.series').getAttribute('d'));
  await press(view, 'Start');
  await shows(view, 'Stop');
  await goTo(view, 'graph');
  await view.waitForSelector('.graph');
  await view.close();
  await expect.poll(() => h.call('profiles.investigation')).toMatchObject({ title: 'Calm', isRunning: false });
});

test('snapshots and filters outlast a visit to another view, a map names the rows, and the export is less its base', async () => {
  const { code, map } = minify(`class Invoice { constructor(id) { this.id = id; } }
    const kept = [];
    globalThis.bill = (count) => { for (let i = 0; i < count; i++) kept.push(new Invoice(i)); };`);
  const app = await h.visit(
    titled('Shop', `<script src="${h.site.file('/shop.js', 'text/javascript', code)}"></script>`),
  );
  const session = await app.createCDPSession();
  const files = [];
  for (const count of [3000, 2000]) {
    await app.evaluate(`bill(${count})`);
    files.push(await saveSnapshot(session, h.file(`${count}.heapsnapshot`, '')));
  }
  const page = await h.view('dashboard.html#tabs');
  await page.type('input[type=search]', 'shop');
  await goTo(page, 'profiler');
  for (const file of files) {
    await chooseFile(page, file);
    await shows(page, file.split('/').at(-1), '.sources');
  }
  await page.select(
    '[aria-label="Base to compare against"]',
    await page.$eval('.report option:last-child', ({ value }) => value),
  );
  await chooseFile(page, h.file('shop.js.map', map));
  await shows(page, 'Invoice', '.report tbody');

  await goTo(page, 'tabs');
  await expect.poll(() => page.$eval('input[type=search]', ({ value }) => value).catch(String)).toBe('shop');
  await goTo(page, 'profiler');
  await shows(page, 'Invoice', '.report tbody');
  const exported = readFileSync(await downloadBy(h, page, 'Export pprof'));
  expect(await top(exported, { sampleType: 'heap_objects' })).toContainEqual(expect.stringMatching(/^Invoice 2000 /));
});

test('clearing the recorded profiles asks first', async () => {
  await h.call('profiles.take');
  const page = await h.view('dashboard.html#profiler');
  await page.waitForSelector('.sources li');
  await press(page, 'Clear recorded');
  await shows(page, '1 recorded profile will be deleted', 'dialog');
  expect(await h.call('profiles.list')).toHaveLength(1);
  await page.click('dialog .primary');
  await expect.poll(() => h.call('profiles.list')).toEqual([]);
});

test("at 960 px the log has its titles, and a row's buttons are in view", async () => {
  const { url } = await h.openDraft(titled('Letter', '<textarea></textarea>'));
  await h.call('tabs.discard', (await h.tab(url)).id, { force: true });
  const page = await h.view('dashboard.html#activity');
  await page.setViewport({ width: 960, height: 800 });
  await shows(page, 'Letter', 'tbody');
  expect(await page.$eval('tbody td:nth-child(2)', (cell) => cell.clientWidth)).toBeGreaterThan(170);
  await goTo(page, 'tabs');
  await page.waitForSelector('[aria-label="Wake Letter"]');
  for (const name of ['Wake Letter', 'Typed text Letter', 'Keep Letter'])
    await expect.poll(() => isInView(page, `[aria-label="${name}"]`)).toBe(true);
});

test('each of a dozen processes has a colour of its own, and a shared worker is drawn once', async () => {
  const script = h.site.file('/shared.js', 'text/javascript', '');
  for (const title of ['One', 'Two'])
    await h.open(titled(title, `<script>shared = new SharedWorker('${script}')</script>`, { host: 'sharing' }));
  await openManyTabs(h, 10, 10);
  const { nodes, edges } = await until(async () => {
    const snapshot = await h.call('graph.snapshot');
    return snapshot.edges.filter(({ type }) => type === 'client').length === 2 && snapshot;
  });
  const clients = edges.filter(({ type }) => type === 'client').map(({ to }) => nodes.find(({ id }) => id === to));
  expect(clients[0].processId).not.toBe(clients[1].processId);

  const page = await h.view('dashboard.html');
  await page.waitForSelector('.mark[data-type=worker]');
  expect(await page.$$('.mark[data-type=worker]')).toHaveLength(1);
  const fills = await page.$$eval('[data-type=process] .shape', (shapes) =>
    shapes.map((shape) => getComputedStyle(shape).fill),
  );
  expect(fills.length).toBeGreaterThanOrEqual(12);
  expect(new Set(fills).size).toBe(fills.length);
});
