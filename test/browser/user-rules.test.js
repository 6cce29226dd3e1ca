import { expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { clickCorner } from '../support/input.js';
import { hang } from '../support/site.js';
import { until } from '../support/until.js';
import { press, shows, unfold, violations } from '../support/views.js';

const AT_ONCE = 0.002;
const NO_RULES = { siteRules: [], keepSites: [], keepGroups: [], collapsedAfterMinutes: null, discardMinimized: false };

let h;
useHeadroom({}, (started) => {
  h = started;
});

const settings = () => h.call('settings.get');

async function openInGroup(title) {
  const url = await h.open();
  const groupId = await h.chrome('tabs.group', { tabIds: [(await h.tab(url)).id] });
  await h.chrome('tabGroups.update', groupId, { title });
  return { url, groupId };
}

async function openUnloaded(linkUrl) {
  const [info, tab] = [{ menuItemId: 'open-unloaded', linkUrl }, h.controlTab].map((value) => JSON.stringify(value));
  await h.inWorker(`chrome.contextMenus.onClicked.dispatch(${info}, ${tab})`);
  await until(() => h.tab(linkUrl));
}

test('the first matching rule sets the delay, and a site to keep beats it', async () => {
  const [never, kept, quick] = ['never.news', 'kept.news', 'quick.news'].map((host) => h.site.page('Text', { host }));
  for (const url of [never, kept, quick]) await h.open(url);
  await h.set({
    keepSites: ['/ke+pt\\.news/'],
    siteRules: [
      { pattern: 'never.news.localhost', discardAfterMinutes: 0 },
      { pattern: 'news.localhost', discardAfterMinutes: AT_ONCE },
    ],
  });
  await h.discarded(quick);
  await h.stopWorker();
  await h.runTimer();
  expect([await h.isDiscarded(never), await h.isDiscarded(kept)]).toEqual([false, false]);
});

test("the popup sets the current site's delay and has its input ignored", async () => {
  await h.set(NO_RULES);
  const { url } = await h.openDraft(h.site.page('<textarea></textarea>', { host: 'looks-unsaved' }));
  await h.activate(url);
  const popup = await h.openPopup();
  await press(popup, 'This site');
  await press(popup, 'Discard even with unsaved input');
  await shows(popup, 'may be lost', 'dialog');
  expect((await h.call('settings.get')).siteRules).toEqual([]);
  await press(popup, 'Save');
  await press(popup, 'This site');
  await popup.waitForSelector('.site-menu hr + [aria-pressed=true]');
  expect(await violations(popup)).toEqual([]);
  await press(popup, 'Discard after 15 min');
  await expect
    .poll(settings)
    .toMatchObject({ siteRules: [{ pattern: 'looks-unsaved.localhost', discardAfterMinutes: 15, ignoreInput: true }] });
  await popup.close();
  await h.hideTabs();
  await h.stopWorker();
  expect(await h.reasons(url)).toEqual([]);
});

test('"Nothing to lose here" frees a tab until the user types again', async () => {
  const { url, page } = await h.openDraft();
  await h.activate(url);
  const popup = await h.openPopup();
  await press(popup, 'Nothing to lose here');
  await expect.poll(() => h.reasons(url)).not.toContain('unsaved-input');
  await popup.close();
  await h.stopWorker();
  expect(await h.reasons(url)).not.toContain('unsaved-input');
  await clickCorner(page);
  await page.keyboard.type(' and more');
  await expect.poll(() => h.reasons(url)).toContain('unsaved-input');
});

test('a group is kept by its title, and a collapsed one goes sooner', async () => {
  await h.set({ ...NO_RULES, keepGroups: ['Work'], collapsedAfterMinutes: AT_ONCE });
  const [work, reading, open] = [await openInGroup('work'), await openInGroup('Reading'), await openInGroup('Open')];
  await h.stopWorker();
  for (const { groupId } of [work, reading]) await h.chrome('tabGroups.update', groupId, { collapsed: true });
  await h.discarded(reading.url);
  expect(await h.reasons(work.url)).toEqual(['kept-group']);
  expect([await h.isDiscarded(work.url), await h.isDiscarded(open.url)]).toEqual([false, false]);
  await h.chrome('tabGroups.update', work.groupId, { title: 'Done' });
  await h.discarded(work.url);
});

test('the active tab of a minimised window goes only if asked, and loads when the window is restored', async () => {
  await h.set(NO_RULES);
  const url = h.site.page();
  const { id } = await h.chrome('windows.create', { url });
  await h.loaded(url);
  await h.chrome('windows.update', id, { state: 'minimized' });
  await h.runTimer();
  expect(await h.reasons(url)).toContain('active');
  await h.set({ discardMinimized: true, discardAfterMinutes: AT_ONCE });
  await h.discarded(url);
  await h.stopWorker();
  await h.chrome('windows.update', id, { state: 'normal', focused: true });
  await h.loaded(url);
  expect(await h.reasons(url)).toContain('active');
  await h.set(NO_RULES);
});

test('a link opens in an unloaded tab that has its title and its whole address', async () => {
  const url = `${h.site.page('<title>For later</title>')}?a=1#part`;
  await openUnloaded(url);
  await h.discarded(url);
  expect(await h.tab(url)).toMatchObject({ url, title: 'For later', active: false });
});

test('a link to a slow server keeps its address, and is unloaded once it arrives', async () => {
  let respond = hang;
  const url = h.site.page((_, response) => {
    respond = () => response.end('<title>Slow</title>');
  });
  await openUnloaded(url);
  await until(() => respond !== hang);
  await h.runTimer();
  expect(await h.tab(url)).toMatchObject({ pendingUrl: url, discarded: false });
  await h.stopWorker();
  respond();
  await h.discarded(url);
  expect((await h.tab(url)).url).toBe(url);
});

test('the options page edits rules and groups, and refuses a bad pattern', async () => {
  await h.set(NO_RULES);
  const page = await h.view('options.html');
  await unfold(page);
  await press(page, 'Add a rule');
  await page.locator('.rule [type=text]').setWaitForStableBoundingBox(false).click();
  await page.keyboard.type('example.com');
  await page.keyboard.press('Tab');
  await expect.poll(settings).toMatchObject({ siteRules: [{ pattern: 'example.com' }] });
  await page.keyboard.type('5\n');
  await page.type('#keepGroups', 'Work\nHome');
  await page.keyboard.press('Tab');
  await expect
    .poll(settings)
    .toMatchObject({ siteRules: [{ pattern: 'example.com', discardAfterMinutes: 5 }], keepGroups: ['Work', 'Home'] });
  await page.click('.rule [type=text]');
  await page.keyboard.type(':x\n');
  await shows(page, 'Not saved. Site: Its port', '.rule + .error');
  expect((await settings()).siteRules[0].pattern).toBe('example.com');
  expect(await violations(page)).toEqual([]);
});

test('typing in the popup and pressing Enter goes to that tab', async () => {
  await h.open(h.site.page('<title>Apples</title>'));
  const pears = await h.open(h.site.page('<title>Ripe pears</title>'));
  const popup = await h.openPopup();
  await popup.keyboard.type('pears');
  await shows(popup, 'Ripe pears', '.heaviest [aria-current]');
  // The popup closes before it can answer.
  popup.keyboard.press('Enter').catch(() => undefined);
  await until(async () => (await h.tab(pears)).active);
});
