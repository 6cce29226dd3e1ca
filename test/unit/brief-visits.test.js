import { expect, test } from 'vitest';
import { reloads } from '../../src/aggregators/reload-history';
import { MINUTE, SECOND } from '../../src/time/clock';
import { World } from '../support/world.js';

/** A tab that the timer has just taken, and a way to visit it. Nothing is learned from the other, which is incognito. */
async function afterDiscard() {
  const world = await World.create({ adaptive: true });
  const [home, page] = [await world.open({ active: true, incognito: true }), await world.open({ megabytes: 100 })];
  while (!page.discarded) await world.advance(5 * MINUTE);
  async function visit({ isBrief }) {
    await world.activate(page, { isBrief });
    world.time += isBrief ? SECOND / 4 : 5 * SECOND;
    await world.activate(home);
  }
  return { world, page, visit };
}

async function lessonsOf(world, page) {
  await world.model.save();
  const { habits, sites } = world.areas.local.items.learned.data;
  const returns = Object.values({ ...habits, ...sites }).reduce((sum, [seen]) => sum + seen, 0);
  return [page.revisits, reloads.get(page).regrets, returns, world.log.list().at(-1).returnedAt !== null];
}

test('brief visits teach nothing', async () => {
  const { world, page, visit } = await afterDiscard();
  for (let i = 0; i < 2; i++) await visit({ isBrief: true });
  expect([page.discarded, ...(await lessonsOf(world, page))]).toEqual([false, 0, 0, 0, false]);
});

test('a visit that lasts counts once, whatever brief ones come after it', async () => {
  const { world, page, visit } = await afterDiscard();
  await visit({ isBrief: false });
  await visit({ isBrief: true });
  expect([page.discarded, ...(await lessonsOf(world, page))]).toEqual([false, 1, 1, 2, true]);
});

test('with the timer off, a tab that a brief visit loaded stays', async () => {
  const { world, page, visit } = await afterDiscard();
  world.set({ discardAfterMinutes: 0 });
  await visit({ isBrief: true });
  await world.advance(10 * MINUTE);
  expect(page.discarded).toBe(false);
});

test('forgetting habits does not hurry a tab that was discarded and visited', async () => {
  const { world, page, visit } = await afterDiscard();
  await visit({ isBrief: false });
  world.revisits.forget();
  await world.advance(5 * MINUTE);
  expect(page.discarded).toBe(false);
});
