import { expect, test } from 'vitest';
import { reloads } from '../../src/aggregators/reload-history';
import { DELAY_BOUNDS } from '../../src/policies/ranking/ranking';
import { DAY, HOUR, MINUTE } from '../../src/time/clock';
import { World } from '../support/world.js';

const NO_TIMER = { discardAfterMinutes: 0, protectRecentMinutes: 0 };

async function openMany(world, count, fields) {
  const pages = [];
  for (let i = 0; i < count; i++) pages.push(await world.open(fields));
  return pages;
}

async function returnTo(world, page, home, times, gap = 20 * MINUTE) {
  for (let i = 0; i < times; i++) {
    await world.advance(gap);
    await world.activate(page);
    await world.activate(home);
  }
}

test.each([5, 100, 590])(
  '%i MB over budget, one 600 MB tab goes and six much older small ones stay',
  async (excess) => {
    const world = await World.create({ ...NO_TIMER, tabBudgetMB: 732 - excess + 0.5, protectRecentMinutes: 10 });
    await openMany(world, 6, { megabytes: 22 });
    world.time += 3 * DAY;
    const big = await world.open({ megabytes: 600 });
    world.time += 10 * MINUTE;
    await world.advance(HOUR);
    expect(world.discarded).toEqual([big]);
  },
);

test('tabs that share a process go together, and one that shares with a protected tab goes last', async () => {
  const world = await World.create({ ...NO_TIMER, tabBudgetMB: 600 });
  await world.open({ processId: 1, pinned: true });
  await world.open({ processId: 1, megabytes: 500 });
  const pair = await openMany(world, 2, { processId: 2, megabytes: 400 });
  await world.advance(HOUR);
  expect(world.discarded).toEqual(pair);
});

test('with only protected tabs left it stops and says so', async () => {
  const world = await World.create({ ...NO_TIMER, tabBudgetMB: 100 });
  await world.open({ megabytes: 500, pinned: true });
  await world.advance(HOUR);
  expect([world.discarded, world.budget.status]).toEqual([[], 'only-protected-left']);
});

test('a tab that is wanted straight back is not discarded in a loop', async () => {
  const world = await World.create({ ...NO_TIMER, tabBudgetMB: 100 });
  const [home, page] = [await world.open({ active: true }), await world.open({ megabytes: 500 })];
  for (let minute = 0; minute < 60; minute++) {
    await world.advance(MINUTE);
    await world.activate(page);
    await world.measure(page, 500);
    await world.activate(home);
  }
  expect(world.discarded).toHaveLength(1);
});

test('the adaptive delay follows size, returns and regret, within its bounds', async () => {
  const world = await World.create({ adaptive: true });
  const home = await world.open({ active: true });
  const [tiny, plain, huge] = [
    await world.open({ megabytes: 0.5 }),
    await world.open({ megabytes: 100 }),
    await world.open({ megabytes: 9000 }),
  ];
  const delay = (page) => world.timer.delayFor(page);
  expect([delay(tiny), delay(huge)]).toEqual([HOUR * DELAY_BOUNDS.longest, HOUR * DELAY_BOUNDS.shortest]);

  const first = delay(plain);
  await world.advance(first + MINUTE);
  expect(plain.discarded).toBe(true);
  await world.activate(plain);
  await world.measure(plain, 100);
  expect(reloads.get(plain).regrets).toBe(1);
  await returnTo(world, plain, home, 6);
  expect(delay(plain)).toBeGreaterThan(4 * first);
});

test("a site's history carries to its new tabs, fades, and can be cleared", async () => {
  const world = await World.create(NO_TIMER);
  const home = await world.open({ active: true });
  for (let i = 0; i < 15; i++) {
    const [liked, ignored] = [
      await world.open({ url: 'https://liked.test/' }),
      await world.open({ url: 'https://ignored.test/' }),
    ];
    await returnTo(world, liked, home, 1);
    for (const page of [liked, ignored]) await world.deliver(world.browser.close(page.tabId));
  }
  const fresh = [
    await world.open({ url: 'https://liked.test/a' }),
    await world.open({ url: 'https://ignored.test/a' }),
  ];
  const advantage = () => world.revisits.strengths(fresh[0])[0] / world.revisits.strengths(fresh[1])[0];
  const learned = advantage();
  expect(learned).toBeGreaterThan(1.5);
  world.time += 60 * DAY;
  await world.advance(0);
  expect(advantage()).toBeLessThan(1.05);
  world.revisits.forget();
  expect(advantage()).toBe(1);
});

test('nothing is learned from incognito, and what is learned is bounded', async () => {
  const world = await World.create(NO_TIMER);
  const home = await world.open({ active: true, incognito: true });
  await returnTo(world, await world.open({ incognito: true }), home, 3);
  const stored = () => world.stores.local.flush().then(() => world.areas.local.items.learned.data);
  expect(await stored()).toMatchObject({ habits: expect.toSatisfy((habits) => Object.keys(habits).length === 0) });
  await openMany(world, 600);
  world.time += HOUR;
  await world.advance(0);
  expect(Object.keys((await stored()).sites)).toHaveLength(500);
});
