import { expect, test } from 'vitest';
import { reloads } from '../../src/aggregators/reload-history';
import { HOUR, MINUTE, SECOND } from '../../src/time/clock';
import { World } from '../support/world.js';

/** A tab that the timer has just taken, and a way to visit it. Nothing is learned from the other, which is incognito. */
async function afterDiscard() {
  const world = await World.create({ adaptive: true });
  const [home, page] = [await world.open({ active: true, incognito: true }), await world.open({ megabytes: 100 })];
  while (!page.discarded) await world.advance(5 * MINUTE);
  async function visit({ isPass }) {
    await world.activate(page);
    world.time += isPass ? SECOND / 4 : 5 * SECOND;
    await world.activate(home);
    if (isPass) world.model.notePass(page);
  }
  return { world, page, visit };
}

async function lessonsOf(world, page) {
  await world.model.save();
  const { habits, sites } = world.areas.local.items.learned.data;
  const returns = Object.values({ ...habits, ...sites }).reduce((sum, [seen]) => sum + seen, 0);
  return [page.revisits, reloads.get(page).regrets, returns, world.log.list().at(-1).returnedAt !== null];
}

test('passes teach nothing, and the tab that they loaded goes again within a minute', async () => {
  const { world, page, visit } = await afterDiscard();
  for (let i = 0; i < 2; i++) await visit({ isPass: true });
  expect([page.discarded, ...(await lessonsOf(world, page))]).toEqual([false, 0, 0, 0, false]);
  await world.startWorker();
  await world.advance(MINUTE);
  expect(world.graph.nodeById(page.id).discarded).toBe(true);
});

test('a real visit counts, and a pass after it takes nothing back', async () => {
  const { world, page, visit } = await afterDiscard();
  await visit({ isPass: false });
  await visit({ isPass: true });
  world.model.notePass(page);
  await world.advance(MINUTE);
  expect([page.discarded, ...(await lessonsOf(world, page))]).toEqual([false, 1, 1, 2, true]);
});

test('a tab that was touched in passing, or that the user woke, waits as usual', async () => {
  const touched = await afterDiscard();
  await touched.visit({ isPass: true });
  touched.world.say(touched.page, ['used']);
  const woken = await afterDiscard();
  await woken.world.loadQueue.load(woken.page);
  await woken.visit({ isPass: true });
  for (const { world, page } of [touched, woken]) expect(world.timer.delayFor(page)).toBeGreaterThanOrEqual(HOUR / 6);
});
