import { expect, test } from 'vitest';
import { MINUTE, NEVER, SECOND } from '../../src/time/clock';
import { World } from '../support/world.js';

async function worldWithTabs(count, settings) {
  const world = await World.create({ discardAfterMinutes: 0, keepFreeMB: 1000, protectRecentMinutes: 0, ...settings });
  const pages = [];
  for (let i = 0; i < count; i++) {
    pages.push(await world.open({ megabytes: 80 }));
    world.time += MINUTE;
  }
  return { world, pages };
}

test('it takes the oldest of equal tabs until a little past the limit', async () => {
  const { world, pages } = await worldWithTabs(20);
  world.availableMB = () => 700 + 80 * world.discarded.length;
  await world.advance(10 * MINUTE);
  expect(world.discarded).toEqual(pages.slice(0, 5));
  expect(world.pressure.status).toBe('idle');
});

test('just above the limit, nothing goes', async () => {
  const { world } = await worldWithTabs(3);
  world.availableMB = () => 1010;
  await world.advance(MINUTE);
  expect(world.discarded).toEqual([]);
});

test('without relief it backs off, for longer each time, across worker stops', async () => {
  const { world } = await worldWithTabs(40);
  world.availableMB = () => 200;
  await world.advance(30 * SECOND);
  await world.startWorker();
  await world.advance(MINUTE);
  expect([world.discarded.length, world.pressure.status]).toEqual([6, 'backing-off']);
  await world.advance(10 * MINUTE);
  expect(world.discarded.length).toBeLessThanOrEqual(12);
});

test('on Windows, a reading of 0 is no reading', async () => {
  const { world } = await worldWithTabs(3);
  world.availableMB = () => 0;
  await world.advance(MINUTE);
  expect([world.discarded, world.graph.system.pressure]).toEqual([[], 'unknown']);
});

test('recently seen tabs are spared until that lapses', async () => {
  const { world } = await worldWithTabs(1, { protectRecentMinutes: 10 });
  world.availableMB = () => 200;
  await world.advance(8 * MINUTE);
  expect([world.discarded.length, world.pressure.status]).toEqual([0, 'only-protected-left']);
  await world.advance(MINUTE);
  expect(world.discarded.length).toBe(1);
});

test('sampling is quick only near the limit', async () => {
  const { world } = await worldWithTabs(1);
  expect(await world.pressure.run()).toBe(NEVER);
  world.availableMB = () => 1200;
  world.time += SECOND;
  expect(await world.pressure.run()).toBe(world.time + 2 * SECOND);
});
