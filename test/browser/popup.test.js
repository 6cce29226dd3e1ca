import { expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { until } from '../support/until.js';
import { press, shows, textOf, violations } from '../support/views.js';

let h;
useHeadroom({ build: 'full' }, (started) => {
  h = started;
});

const titled = (title, megabytes = 0) =>
  h.site.page(
    `<title>${title}</title><textarea></textarea><script>held = new Uint8Array(${megabytes} << 20).fill(1)</script>`,
  );

async function runCommand(name, url) {
  const tab = JSON.stringify(await h.tab(url));
  await h.inWorker(`chrome.commands.onCommand.dispatch('${name}', ${tab})`);
}

test('the heaviest tab leads, and can be frozen, discarded and woken', async () => {
  await h.open(titled('Light'));
  const heavy = await h.open(titled('Heavy', 150));
  await h.call('tabs.list');
  const popup = await h.openPopup();
  await shows(popup, 'Heavy', '.heaviest li');
  const radius = (url) =>
    h.row(url).then(({ id }) => popup.$eval(`[data-id="${id}"] .shape`, (shape) => shape.r.baseVal.value));
  await expect.poll(() => radius(heavy)).toBeGreaterThan(15);
  expect(await popup.evaluate(() => [document.body.scrollWidth <= 800, document.body.scrollHeight <= 600])).toEqual([
    true,
    true,
  ]);
  expect(await violations(popup)).toEqual([]);

  await press(popup, 'Freeze Heavy');
  await shows(popup, 'Frozen.');
  await press(popup, 'Discard Heavy');
  await shows(popup, 'Discarded by you. Freed about 1');
  await press(popup, 'Wake Heavy');
  await h.loaded(heavy);
  await popup.close();
});

test('"Free memory now" says what it takes and takes that, and a draft needs confirming', async () => {
  const { url: draft } = await h.openDraft(titled('Draft'));
  const idle = [await h.open(), await h.open()];
  const popup = await h.openPopup();
  await shows(popup, 'Discards 2 tabs', '.free-now');
  await popup.click('.free-now');
  await shows(popup, 'Discarded 2 tabs.');
  expect(await Promise.all([draft, ...idle].map((url) => h.isDiscarded(url)))).toEqual([false, true, true]);

  await press(popup, 'Discard Draft');
  await shows(popup, 'input that may not be saved', 'dialog');
  expect(await violations(popup)).toEqual([]);
  await press(popup, 'Cancel');
  expect(await h.isDiscarded(draft)).toBe(false);
  await press(popup, 'Discard Draft');
  await press(popup, 'Discard anyway');
  await h.discarded(draft);
  await popup.close();
});

test('keeping the current tab and its site, and pausing', async () => {
  const other = await h.open();
  const current = await h.open(titled('Current'), { active: true });
  const popup = await h.openPopup();
  await press(popup, 'Keep this tab');
  await press(popup, 'This site');
  await press(popup, 'Always keep this site');
  await expect.poll(() => h.reasons(current)).toEqual(['active', 'kept-tab', 'kept-site']);

  await press(popup, 'Pause for an hour');
  await shows(popup, 'Paused for another 60 min');
  await press(popup, 'Pause until restart');
  await shows(popup, 'until the browser restarts');
  await h.stopWorker();
  await h.set({ discardAfterMinutes: 0.001 });
  expect(await h.row(other)).toMatchObject({ state: 'hidden', keptBecause: ['paused'], dueAt: null });
  await press(popup, 'Resume');
  await h.discarded(other);
  await popup.close();
});

test('the counts of kept, in doubt and due tabs each list their own', async () => {
  await h.openDraft(titled('Draft'));
  const page = await h.visit(h.site.page('<title>Sketch</title><canvas></canvas>'));
  await page.click('canvas');
  await h.hideTabs();
  await h.open(titled('Article'));
  await h.set({ discardAfterMinutes: 60 });
  await h.call('tabs.list');
  const popup = await h.openPopup();
  const listed = async () => (await textOf(popup, '.heaviest')).match(/Draft|Sketch|Article/g);
  for (const [index, title] of ['Draft', 'Sketch', 'Article'].entries()) {
    await popup.locator(`.standing-filter button:nth-child(${index + 1})`).click();
    await expect.poll(() => listed().catch(() => null)).toEqual([title]);
  }
  await shows(popup, 'In doubt 1', 'footer');
  await popup.close();
});

test('over budget with only protected tabs, it names them', async () => {
  await h.open(titled('Pinned giant', 100), { pinned: true });
  await h.set({ tabBudgetMB: 50 });
  const popup = await h.openPopup();
  await shows(popup, 'Over the 50 MB budget');
  await expect.poll(() => textOf(popup, '[role=status]')).toContain('Pinned giant');
  await popup.close();
});

test('commands and menu items discard the tab, group, others and window, and keep the site', async () => {
  await h.set({ badge: true });
  const [current, grouped, partner, other] = [
    await h.open(h.site.page(), { active: true }),
    await h.open(),
    await h.open(),
    await h.open(),
  ];
  await runCommand('discard-tab', current);
  await h.discarded(current);
  expect((await h.tab(current)).active).toBe(false);

  await h.chrome('tabs.group', { tabIds: [(await h.tab(grouped)).id, (await h.tab(partner)).id] });
  await runCommand('discard-group', grouped);
  await h.discarded(partner);
  expect([await h.isDiscarded(grouped), await h.isDiscarded(other)]).toEqual([true, false]);
  await expect.poll(() => h.chrome('action.getBadgeText', {})).toBe('3');

  await h.hideTabs();
  const last = await h.open();
  await h.inWorker(
    `chrome.contextMenus.onClicked.dispatch({ menuItemId: 'discard-others' }, ${JSON.stringify(await h.tab(last))})`,
  );
  await h.discarded(other);
  await h.activate(last);
  await runCommand('discard-window', last);
  await h.discarded(last);
  await runCommand('keep-site', last);
  await expect.poll(async () => (await h.call('settings.get')).keepSites).toEqual([new URL(last).hostname]);
});

test('a command that would lose a draft opens the popup to ask', async () => {
  const { url } = await h.openDraft();
  await h.activate(url);
  await runCommand('discard-tab', url);
  const popup = await h.targets.attach(h.url('pages/popup.html'));
  await shows(popup, 'Discard this tab?');
  expect(await h.isDiscarded(url)).toBe(false);
  await popup.close();
  await until(async () => (await h.chrome('runtime.getContexts', { contextTypes: ['POPUP'] })).length === 0);
});
