import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { chooseFile, downloadBy, press, shows, textOf, unfold, violations } from '../support/views.js';

let h;
useHeadroom({ settings: {} }, (started) => {
  h = started;
});

const settings = () => h.call('settings.get');

test('presets, numbers and switches take effect, and a bad number is refused', async () => {
  const page = await h.view('options.html');
  await unfold(page);
  expect(await textOf(page)).toContain('it needs the debugger permission');
  await page.click('.presets button:last-child');
  await page.click('#keepPinned');
  await page.type('#keepFreeMB', '321\n');
  await expect.poll(settings).toMatchObject({ discardAfterMinutes: 15, keepPinned: false, keepFreeMB: 321 });
  await page.click('#tabBudgetMB', { count: 3 });
  await page.keyboard.type('-5\n');
  await shows(page, 'must be a number of MB');
  expect((await settings()).tabBudgetMB).toBe(0);
  expect(await violations(page)).toEqual([]);
});

test('the site list validates as you type, and shows the tabs that match', async () => {
  await h.open(h.site.page('<title>Matching tab</title>', { host: 'wiki' }));
  const page = await h.view('options.html');
  await page.type('#keepSites', 'wiki.localhost\nexample.com:x');
  await shows(page, 'Line 2, "example.com:x": Its port');
  await shows(page, 'Matching tab', '.lines');
  for (const key of ['Backspace', 'Backspace', 'Tab']) await page.keyboard.press(key);
  await expect.poll(settings).toMatchObject({ keepSites: ['wiki.localhost', 'example.com'] });
});

test('an export imports again', async () => {
  const exported = await h.set({ discardAfterMinutes: 7, keepSites: ['a.test'] });
  const page = await h.view('options.html');
  const path = await downloadBy(h, page, 'Export');
  await h.set({ discardAfterMinutes: 99, keepSites: [] });
  await expect.poll(() => page.$eval('#discardAfterMinutes', ({ value }) => value)).toBe('99');
  await chooseFile(page, path);
  await press(page, 'Apply');
  await expect.poll(settings).toEqual(exported);
});

test("another discarder's settings are previewed first, and a bad file changes nothing", async () => {
  const before = await settings();
  const page = await h.view('options.html');
  await chooseFile(page, h.file('cut.json', '{"chrome.storage.local": {"per'));
  await shows(page, 'damaged or cut short');
  const stored = { period: 1200, whitelist: ['a.test'], battery: true };
  await chooseFile(
    page,
    h.file('atd.json', Buffer.from(`\ufeff${JSON.stringify({ 'chrome.storage.local': stored })}`, 'utf16le')),
  );
  await shows(page, 'On battery, discard after', 'dialog');
  expect(await settings()).toEqual(before);
  expect(await violations(page)).toEqual([]);
  await press(page, 'Apply');
  await expect
    .poll(settings)
    .toMatchObject({ discardAfterMinutes: 0, onBatteryAfterMinutes: 20, keepSites: ['.a.test'] });
});

test('the preview lets the user choose the column of sites, and shows headings as text', async () => {
  const page = await h.view('options.html');
  await chooseFile(page, h.file('moves.csv', 'Old <b>one</b>,New\na.test,c.test\nb.test,d.test'));
  await shows(page, 'check this guess', 'dialog');
  expect(await textOf(page, '.column-chooser')).toContain('<b>one</b>');
  expect(await violations(page)).toEqual([]);
  await page.click('.column-chooser label:nth-of-type(2)');
  await shows(page, 'Sites to add\nc.test\nd.test', 'dialog');
  await press(page, 'Apply');
  await expect.poll(settings).toMatchObject({ keepSites: ['c.test', 'd.test'] });
});

test("Chrome's policy imports from a property list", async () => {
  const page = await h.view('options.html');
  const list = '<array><string>payroll</string><string>*.a.test</string></array>';
  await chooseFile(
    page,
    h.file('chrome.plist', `<plist><dict><key>TabDiscardingExceptions</key>${list}</dict></plist>`),
  );
  await shows(page, 'Chrome reads no wildcard', 'dialog');
  await press(page, 'Apply');
  await expect.poll(settings).toMatchObject({ keepSites: ['payroll', '*.a.test'] });
});

test('tabs stranded by a suspender are recovered, and an unsafe target is left', async () => {
  const suspender = join(h.folder, 'suspender');
  mkdirSync(suspender);
  h.file('suspender/manifest.json', JSON.stringify({ manifest_version: 3, name: 'Suspender', version: '1' }));
  h.file('suspender/suspended.html', 'Suspended');
  const id = await h.browser.installExtension(suspender);
  const targets = [`${h.site.page()}?a=1&b=2#part`, h.site.page()];
  const unsafe = `chrome-extension://${id}/suspended.html#uri=javascript:alert(1)`;
  await h.open(`chrome-extension://${id}/suspended.html#ttl=A%20title&pos=0&uri=${targets[0]}`);
  await h.open(`chrome-extension://${id}/suspended.html#url=${encodeURIComponent(targets[1])}`);
  await h.open(unsafe);
  const page = await h.view('options.html');
  await shows(page, '2 tabs are stuck');
  await press(page, 'Recover tabs');
  await shows(page, 'Recovered 2 tabs.');
  expect((await h.chrome('tabs.query', {})).map(({ url }) => url)).toEqual(
    expect.arrayContaining([...targets, unsafe]),
  );
});

test('the first-run page explains each permission, and says whether Headroom is pinned', async () => {
  const page = await h.view('welcome.html');
  await shows(page, 'not pinned yet');
  const explanations = await page.$$eval('dd', (items) => items.map((item) => item.textContent));
  expect(explanations).toHaveLength((await h.chrome('runtime.getManifest')).permissions.length + 1);
  expect(explanations.filter((text) => !text.startsWith('To '))).toEqual([]);
  expect(await violations(page)).toEqual([]);
});
