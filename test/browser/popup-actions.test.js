// The real toolbar popup, which Chrome treats differently from a tab at its address.
import { afterEach, expect, test } from 'vitest';
import { extensionsPage } from '../support/extensions-page.js';
import { useHeadroom } from '../support/fixture.js';
import { openManyTabs } from '../support/sample-tabs.js';
import { until } from '../support/until.js';
import { doubleClick, isInView, press, pressEscape, shows, textOf, violations } from '../support/views.js';

let h;
let popup;
useHeadroom({}, (started) => {
  h = started;
});
afterEach(async () => {
  await popup?.close().catch(() => undefined);
  await h.call('control.resume');
});

const titled = (title, body = '') => h.site.page(`<title>${title}</title>${body}`);
const isPopupOpen = async () => (await h.chrome('runtime.getContexts', { contextTypes: ['POPUP'] })).length > 0;
const counts = () => popup.$$eval('.standing-filter strong', (all) => all.map(({ innerText }) => Number(innerText)));

test.each([
  ['Enter', () => popup.keyboard.type('ledger\n')],
  [
    'Go to tab',
    async ({ id }) => {
      await popup.locator(`[data-id="${id}"] .shape`).click();
      await press(popup, 'Go to tab');
    },
  ],
])('%s loads a discarded tab as Back does, which is what puts back its fields', async (_, go) => {
  const url = await h.open(titled('Ledger'));
  await h.call('tabs.discard', (await h.tab(url)).id);
  const row = await h.row(url);
  popup = await h.openPopup();
  // The popup may close before it has acknowledged the input.
  await go(row).catch(() => undefined);
  expect(await h.loaded(url)).toMatchObject({ active: true, discarded: false });
  expect(await h.targets.evaluate(url, 'performance.getEntriesByType("navigation")[0].type')).toBe('back_forward');
});

test('a double click on "Free memory now" discards each tab once, and takes the credit for all', async () => {
  await openManyTabs(h, 8, 8);
  await h.call('activity.clear');
  popup = await h.openPopup();
  await shows(popup, 'Discards 8 tabs', '.free-now');
  await doubleClick(popup, '.free-now');
  await shows(popup, 'Discarded 8 tabs.');
  await shows(popup, 'in 8 tabs', '.summary dl > :last-child');
  expect((await h.call('activity.log')).map(({ cause }) => cause)).toEqual(Array(8).fill('bulk'));
});

test('a double click pauses, keeps and discards, and does not undo it', async () => {
  const url = await h.open(titled('Article'));
  popup = await h.openPopup();
  await doubleClick(popup, '.status-line button');
  await doubleClick(popup, '.current-tab [aria-pressed]');
  await doubleClick(popup, '[aria-label="Discard Article"]');
  await shows(popup, 'Discarded by you.');
  await shows(popup, 'Paused for another');
  const rows = await h.call('tabs.list');
  expect(rows.find(({ state }) => state === 'active').keptByUser).toBe(true);
  expect(await h.isDiscarded(url)).toBe(true);
});

test.each(['running', 'paused'])('the marks, the counts and the button agree while Headroom is %s', async (state) => {
  const chat = await h.open(
    titled('Chat', '<script>let n = 0; setInterval(() => (document.title = n++), 200)</script>'),
  );
  const idle = [await h.open(), await h.open()];
  await until(async () => (await h.reasons(chat)).includes('background-updates'));
  if (state === 'paused') await h.call('control.pause', 60);
  popup = await h.openPopup();
  const loaded = (await h.call('tabs.list')).length;
  await expect.poll(counts).toEqual([loaded - 2, 0, 2]);
  await shows(popup, 'Discards 2 tabs', '.free-now');
  await popup.click('.free-now');
  await shows(popup, 'Discarded 2 tabs.');
  expect(await Promise.all([chat, ...idle].map((url) => h.isDiscarded(url)))).toEqual([false, true, true]);
});

test('without site access no tab is due, but for those of a site that is allowed', async () => {
  const extensions = await extensionsPage(h);
  const [withheld, allowed] = [await h.open(), await h.open()];
  await h.set({ discardAfterMinutes: 60 });
  await h.call('tabs.list');
  try {
    await extensions.setSiteAccess('ON_SPECIFIC_SITES');
    popup = await h.openPopup();
    await shows(popup, 'Without site access');
    await shows(popup, 'Every loaded tab is kept', '.free-now');
    expect((await counts())[2]).toBe(0);
    await extensions.allowSite(`*://${new URL(allowed).hostname}/*`);
    await shows(popup, 'Discards 1 tab', '.free-now');
    expect([await h.reasons(withheld), await h.reasons(allowed)]).toEqual([['unknown'], []]);
  } finally {
    await extensions.setSiteAccess('ON_ALL_SITES');
  }
});

test('a forced discard names what it cannot hold, and the rest is shown in order and can be copied', async () => {
  const names = ['Name', 'Amount', 'Street', 'Postcode', 'Town', 'Region', 'Country', 'Firm', 'Role', 'Notes'];
  const fields = names.map((name) => `<p><label>${name} <input id=${name}></label>`).join('');
  const url = titled('Claim', `<form>${fields}<label>Day <input id=Day type=date></label><button>Send</button></form>`);
  const page = await h.visit(url);
  for (const name of names) await page.type(`#${name}`, /Amount|Postcode/.test(name) ? '12345' : `my ${name}`);
  await page.type('#Day', '02032026');
  await h.hideTabs();
  const plainText = async (selector) => (await textOf(popup, selector)).replace(/[\u2068\u2069]/g, '');

  popup = await h.openPopup();
  // The list holds its order once the pointer is over it, and the tab comes first only when its size is known.
  await shows(popup, 'Claim', '.heaviest li');
  await press(popup, 'Discard Claim');
  await expect.poll(() => plainText('dialog').catch(String)).toContain('no full copy of: Amount, Postcode, and Day.');
  await press(popup, 'Discard anyway');
  await shows(popup, 'What you typed is held', '.status-line');
  await shows(popup, 'What you typed is held', '.heaviest li');

  await popup.click('.status-line button');
  await popup.waitForSelector('dialog textarea');
  expect(await plainText('dialog')).toContain('Not held: Amount, Postcode, and Day.');
  expect(await popup.$$eval('dialog textarea', (all) => all.map(({ value }) => value))).toEqual(
    names.filter((name) => !/Amount|Postcode/.test(name)).map((name) => `my ${name}`),
  );
  expect([await isInView(popup, 'dialog h2'), await isInView(popup, 'dialog textarea')]).toEqual([true, true]);
  expect(await violations(popup)).toEqual([]);
  await popup.click('.typed-text button');
  await shows(popup, 'Copied “Name”.', 'dialog');
  expect(JSON.stringify(await h.chrome('storage.local.get', null))).not.toContain('Postcode');
});

test('the list says how many tabs it leaves out, and any row can be kept', async () => {
  await openManyTabs(h, 24, 0);
  const url = await h.open(titled('Café des Arts'));
  const total = (await h.call('tabs.list')).length;
  popup = await h.openPopup();
  await press(popup, `and ${total - 20} more`);
  await expect.poll(() => popup.$$eval('.heaviest li', (rows) => rows.length)).toBe(total);

  await popup.type('input[type=search]', 'cafe');
  await expect.poll(() => popup.$$eval('.heaviest li', (rows) => rows.length)).toBe(1);
  await press(popup, 'Keep Café des Arts');
  await expect.poll(() => h.reasons(url)).toEqual(['kept-tab']);
});

test('Escape closes a dialog, a menu or a selection, and only then the popup', async () => {
  const { url } = await h.openDraft(titled('Draft', '<textarea></textarea>'));
  await h.open(titled('Current'), { active: true });
  const { id } = await h.row(url);
  popup = await h.openPopup();
  const escapeFrom = async (selector) => {
    await popup.waitForSelector(selector);
    await pressEscape(popup);
    await popup.waitForFunction((open) => !document.querySelector(open), {}, selector);
  };
  await popup.locator(`[data-id="${id}"] .shape`).click();
  await press(popup, 'Discard Draft');
  await escapeFrom('dialog');
  await escapeFrom('.details');
  await press(popup, 'This site');
  await escapeFrom(':popover-open');
  expect([await isPopupOpen(), await h.isDiscarded(url)]).toEqual([true, false]);
  await pressEscape(popup).catch(() => undefined);
  await expect.poll(isPopupOpen).toBe(false);
});
