import { expect, test } from 'vitest';
import { replayFixedTimer } from '../../bench/policy/baselines.js';
import { replayHeadroom } from '../../bench/policy/replay.js';
import { MB } from '../../src/memory/units';
import { activityService } from '../../src/services/implementations/activity-service';
import { HOUR, MINUTE } from '../../src/time/clock';
import { World } from '../support/world.js';

async function storedAccount(world) {
  await world.model.save();
  return world.areas.local.items.allowance?.data;
}

async function start(settings) {
  const world = await World.create({ adaptive: true, ...settings });
  const home = await world.open({ active: true });
  await world.advance(0);
  return { world, home };
}

/** Small tabs are kept for long, and so hold more than the fixed timer would. */
async function overspend(world, fields) {
  const pages = [];
  for (let i = 0; i < 20; i++) pages.push(await world.open({ megabytes: 10, ...fields }));
  await world.advance(90 * MINUTE);
  return pages;
}

test.each([
  ['small tabs', 25],
  ['large tabs', 600],
])('someone who leaves %s behind holds about as much memory as with the fixed timer', async (_, size) => {
  const visits = Array.from({ length: 200 }, (_, i) => ({
    minute: i * 15,
    tab: `${i % 5 === 0 ? 0 : i}`,
    megabytes: size * (1 + (i % 3)),
  }));
  const { meanMB } = await replayHeadroom(visits, { adaptive: true, discardAfterMinutes: 60 });
  const ratio = meanMB / replayFixedTimer(visits, 60).meanMB;
  expect(ratio).toBeLessThan(1.1);
  expect(ratio).toBeGreaterThan(0.8);
});

test('one small tab that stays for hours does not cut short the others', async () => {
  const { world } = await start();
  const small = await world.open({ megabytes: 10 });
  await world.advance(4 * HOUR);
  expect(small.discarded).toBe(false);
  expect(world.allowance.scale()).toBeGreaterThan(0.5);
});

test('tabs that overspend go early in an idle browser, with no event to prompt it', async () => {
  const { world } = await start();
  const pages = await overspend(world);
  await world.advance(2 * HOUR);
  expect(pages.filter((page) => !page.discarded)).toEqual([]);
});

test('the account is the same whether or not the worker stops', async () => {
  const accounts = [];
  for (const stops of [false, true]) {
    const { world, home } = await start();
    const { id } = await world.open({ megabytes: 900 });
    await world.advance(25 * MINUTE);
    expect(world.graph.nodeById(id).discarded).toBe(true);
    if (stops) await world.startWorker();
    await world.advance(15 * MINUTE);
    await world.activate(world.graph.nodeById(id));
    await world.activate(home);
    accounts.push(await storedAccount(world));
  }
  expect(accounts[1]).toEqual(accounts[0]);
  expect(accounts[0].allowed / accounts[0].held).toBeCloseTo(4, 1);
});

test('a return that wakes the worker is counted at the size that the tab had', async () => {
  const { world } = await start();
  const { tabId } = await world.open({ megabytes: 300 });
  await world.advance(5 * MINUTE);
  world.browser.activate(tabId);
  await world.startWorker();
  expect((await storedAccount(world)).held).toBe(300 * MB * 5 * MINUTE);
});

test.each([{ incognito: true }, { pinned: true }])('tabs with %o are not counted', async (fields) => {
  const { world } = await start();
  const [page] = await overspend(world, fields);
  await world.activate(page);
  expect(await storedAccount(world)).toMatchObject({ held: 0, allowed: 0, scale: 1 });
});

test.each(['manual', 'close'])('a tab that ends early by %s counts alike on both sides', async (ending) => {
  const { world } = await start();
  const page = await world.open({ megabytes: 100 });
  await world.advance(5 * MINUTE);
  if (ending === 'close') await world.deliver(world.browser.close(page.tabId));
  else await world.finish(world.discarder.discard(page, ending));
  await world.advance(HOUR);
  await world.advance(0);
  const { held, allowed } = await storedAccount(world);
  expect(held).toBeGreaterThan(0);
  expect(allowed).toBe(held);
});

test('a new setting opens a new account, and an exact timer keeps none', async () => {
  const { world } = await start();
  await overspend(world);
  await world.advance(HOUR);
  expect(world.allowance.scale()).toBeLessThan(1);
  world.set({ discardAfterMinutes: 30 });
  expect(world.allowance.scale()).toBe(1);
  world.set({ adaptive: false });
  await world.advance(0);
  expect(await storedAccount(world)).toBe(null);
});

test('forgetting habits erases the account, and the sizes noted for it', async () => {
  const { world } = await start();
  await overspend(world, { megabytes: 900 });
  const { log, revisits, allowance, history, model } = world;
  await activityService(null, log, revisits, allowance, history, model.save).forgetHabits.run();
  expect(await storedAccount(world)).toMatchObject({ held: 0, allowed: 0, scale: 1 });
  expect(JSON.stringify(world.areas)).not.toMatch(/"bytes":[1-9]/);
});

test("a site that a rule keeps for long does not shorten other tabs' delays", async () => {
  const { world } = await start();
  world.set({ siteRules: [{ pattern: 'slow.test', discardAfterMinutes: 600 }] });
  const page = await world.open({ url: 'https://slow.test/', megabytes: 2000 });
  await world.advance(9 * HOUR);
  await world.activate(page);
  expect(await storedAccount(world)).toMatchObject({ held: 0, scale: 1 });
});
