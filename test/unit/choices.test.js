// What the user chose for a tab, and what Headroom did to it, across crashes, reopening and a time switched off.
import { expect, test } from 'vitest';
import { keptTab } from '../../src/policies/protections/user-protections';
import { DAY, HOUR, MINUTE } from '../../src/time/clock';
import { memoryStorage } from '../support/memory-storage.js';
import { World } from '../support/world.js';

const BOARD = 'https://board.test/1';
const MUTED = { muted: true, extensionId: 'headroom' };

async function worldWithChoices(fields) {
  const world = await World.create({ discardAfterMinutes: 0 });
  const page = await world.open({ url: BOARD, mutedInfo: MUTED, ...fields });
  keptTab.set(page, { keptByUser: true });
  await world.advance(MINUTE);
  return { world, page };
}

async function startNewRun(world, meanwhile) {
  await world.model.save();
  world.areas.session = memoryStorage();
  meanwhile();
  await world.startWorker({ runStartedAt: world.time, flush: false });
}

const crash = (world) =>
  startNewRun(world, () => [...world.browser.tabsById.keys()].map((id) => world.browser.close(id)));
const close = (world, page) => world.deliver(world.browser.close(page.tabId));

async function choicesOfRestored(world, url = BOARD) {
  const page = await world.open({ url });
  world.history.noteRestored(page, url);
  await world.advance(0);
  return [keptTab.get(page).keptByUser, page.isMutedByHeadroom];
}

test.each([
  ['closed', close, 0],
  ['closed', close, 3 * DAY],
  ['lost in a crash', crash, 0],
  ['lost in a crash', crash, 5 * MINUTE],
  ['lost in a crash', crash, 3 * HOUR],
  [
    'closed before two crashes',
    (world, page) =>
      close(world, page)
        .then(() => crash(world))
        .then(() => world.advance(HOUR))
        .then(() => crash(world)),
    HOUR,
  ],
])('a tab that was %s is kept and muted when it is restored (%#)', async (_, lose, wait) => {
  const { world, page } = await worldWithChoices();
  await lose(world, page);
  await world.advance(wait);
  await world.startWorker({ runStartedAt: world.time - wait });
  expect(await choicesOfRestored(world)).toEqual([true, true]);
  expect(await choicesOfRestored(world)).toEqual([false, false]);
});

test('a tab that moved on unheard is known by its site, and its neighbour by its address', async () => {
  const { world } = await worldWithChoices();
  await world.open({ url: 'https://board.test/other' });
  await crash(world);
  await world.advance(5 * MINUTE);
  expect(await choicesOfRestored(world, 'https://board.test/other')).toEqual([false, false]);
  expect(await choicesOfRestored(world, 'https://board.test/2')).toEqual([true, true]);
});

test('a new tab at the same address takes over nothing, and the record goes after a week', async () => {
  const { world, page } = await worldWithChoices();
  await close(world, page);
  expect(keptTab.get(await world.open({ url: BOARD })).keptByUser).toBe(false);
  await world.advance(7 * DAY + HOUR);
  await world.model.save();
  expect(page.id in world.areas.local.items).toBe(false);
});

test("an incognito tab's choices reach neither the disk nor a normal tab", async () => {
  const { world, page } = await worldWithChoices({ incognito: true });
  await close(world, page);
  expect(await choicesOfRestored(world)).toEqual([false, false]);
  await world.advance(HOUR);
  await world.model.save();
  expect(page.id in world.areas.local.items).toBe(false);
});

test('choices that were taken back stay so', async () => {
  const { world, page } = await worldWithChoices();
  keptTab.set(page, { keptByUser: false });
  await world.update(page, { mutedInfo: { muted: false } });
  await world.advance(MINUTE);
  await close(world, page);
  expect(await choicesOfRestored(world)).toEqual([false, false]);
});

test.each([
  ['navigates', (browser, tabId) => browser.navigate(tabId, 'https://news.test/', 9)],
  [
    'is visited and navigates',
    (browser, tabId) => [browser.update(tabId, { lastAccessed: 99 }), browser.navigate(tabId, 'https://news.test/', 9)],
  ],
  [
    'navigates and is discarded',
    (browser, tabId) => [browser.navigate(tabId, 'https://news.test/', 9), browser.discard(tabId)],
  ],
])("Headroom's shield is lifted from a tab that %s while it is switched off", async (_, meanwhile) => {
  const world = await World.create({ discardAfterMinutes: 0 });
  const { tabId } = await world.open({ flags: ['unsaved-input'] });
  await world.advance(MINUTE);
  expect(world.browser.tabsById.get(tabId).autoDiscardable).toBe(false);
  await startNewRun(world, () => meanwhile(world.browser, tabId));
  await world.advance(HOUR);
  expect([...world.browser.tabsById.values()].map((tab) => tab.autoDiscardable)).toEqual([true]);
});

test("a site's rule keeps Memory Saver away if it is off, or longer than that would wait", async () => {
  const siteRules = [0, 120, 121].map((minutes) => ({ pattern: `s${minutes}.test`, discardAfterMinutes: minutes }));
  const world = await World.create({ siteRules });
  const pages = [];
  for (const { pattern } of siteRules) pages.push(await world.open({ url: `https://${pattern}/` }));
  await world.advance(MINUTE);
  expect(pages.map((page) => page.autoDiscardable)).toEqual([false, true, false]);
  await world.advance(3 * HOUR);
  expect(world.discarded).toEqual(pages.slice(1));
  world.set({ siteRules: [] });
  await world.shield.run();
  expect(pages[0].autoDiscardable).toBe(true);
});
