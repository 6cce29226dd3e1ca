// Groups, popup windows, reopened tabs and site access.
import { expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { until } from '../support/until.js';
import { shows } from '../support/views.js';

let h;
useHeadroom({ morePermissions: ['sessions'] }, (started) => {
  h = started;
});

test('a tab that is reopened is kept and muted again, and a new one at its address is not', async () => {
  const url = await h.open();
  await h.chrome('tabs.update', (await h.tab(url)).id, { muted: true });
  await h.call('tabs.keep', (await h.tab(url)).id, true);
  const { id: pageId } = await h.row(url);
  await until(async () => (await h.chrome('storage.local.get', pageId))[pageId].data.data.takenMute);
  await h.chrome('tabs.remove', (await h.tab(url)).id);
  await h.stopWorker();
  await h.chrome('sessions.restore');
  await until(async () => (await h.tab(url))?.mutedInfo.muted);
  expect(await h.reasons(url)).toContain('kept-tab');

  await h.chrome('tabs.remove', (await h.tab(url)).id);
  expect(await h.reasons(await h.open(url))).toEqual([]);
});

test('discarding the current tab leaves a collapsed group beside it closed', async () => {
  const [grouped, current] = [await h.open(), await h.open(undefined, { active: true })];
  const groupId = await h.chrome('tabs.group', { tabIds: [(await h.tab(grouped)).id] });
  await h.chrome('tabGroups.update', groupId, { collapsed: true });
  expect(await h.call('tabs.discard', (await h.tab(current)).id)).toMatchObject({ discarded: true });
  expect((await h.chrome('tabGroups.get', groupId)).collapsed).toBe(true);
});

test('the tab of a popup window is discarded, and no other is opened', async () => {
  const url = h.site.page();
  await h.chrome('windows.create', { url, type: 'popup' });
  const [{ id }, { length }] = [await h.loaded(url), await h.chrome('tabs.query', {})];
  expect(await h.call('tabs.discard', id)).toMatchObject({ discarded: true });
  expect(await h.chrome('tabs.query', {})).toHaveLength(length);
});

test('the command takes all the selected tabs', async () => {
  const [first, second, other] = [await h.open(), await h.open(), await h.open()];
  const [tab, { index }] = [await h.tab(first), await h.tab(second)];
  await h.chrome('tabs.highlight', { windowId: tab.windowId, tabs: [tab.index, index] });
  await h.inWorker(`chrome.commands.onCommand.dispatch('discard-tab', ${JSON.stringify(tab)})`);
  for (const url of [first, second]) await h.discarded(url);
  expect(await h.isDiscarded(other)).toBe(false);
});

test('the popup says when site access is withheld, until it is given', async () => {
  const settings = await h.visit('chrome://extensions');
  const setAccess = (hostAccess) =>
    settings.evaluate((update) => chrome.developerPrivate.updateExtensionConfiguration(update), {
      extensionId: h.id,
      hostAccess,
    });
  await setAccess('ON_CLICK');
  const popup = await h.view('popup.html');
  await shows(popup, 'Without site access');
  await shows(popup, 'Allow on all sites');
  await setAccess('ON_ALL_SITES');
  await shows(popup, 'Sizes marked ~ are estimates');
});
