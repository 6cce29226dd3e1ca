import { expect, test } from 'vitest';
import { callsForDecision, memoryFactsOf } from '../../src/lifecycle/memory-watch';
import { MB } from '../../src/memory/units';
import { HOUR, MINUTE, SECOND } from '../../src/time/clock';
import { World } from '../support/world.js';

const GB = 1024;

/** A machine with one hidden tab of the typical size. */
async function machine(os, totalGB, availableMB, settings) {
  const world = await World.create({ adaptive: true, ...settings }, { os, totalMB: totalGB * GB });
  world.availableMB = () => availableMB;
  const page = await world.open({ megabytes: 100 });
  await world.advance(0);
  return { world, page, minutes: () => Math.round(world.timer.delayFor(page) / MINUTE) };
}

/** Decides every half minute, as the heartbeat does while the room is changing. */
async function holdReading(world, availableMB, ms) {
  world.availableMB = () => availableMB;
  for (let passed = 0; passed < ms; passed += MINUTE / 2) {
    world.time += MINUTE / 2;
    await world.advance(0);
  }
}

test.each([
  ['win', 32, 19_000, 'plenty', 'ample', 240],
  ['win', 16, 7000, 'good', 'ample', 180],
  ['win', 16, 4096, 'enough', 'ample', 60],
  ['win', 16, 2048, 'little', 'ample', 15],
  ['win', 8, 300, 'little', 'low', 15],
  ['win', 8, 0, 'enough', 'unknown', 60],
  ['linux', 16, 6200, 'good', 'ample', 180],
  ['linux', 16, 3000, 'enough', 'ample', 60],
  ['linux', 8, 0, 'little', 'low', 15],
  ['cros', 4, 250, 'little', 'ample', 15],
  ['cros', 4, 0, 'little', 'low', 15],
  ['mac', 16, 2900, 'enough', 'ample', 60],
  ['mac', 8, 950, 'little', 'ample', 15],
  ['mac', 4, 300, 'little', 'ample', 15],
  ['mac', 16, 340, 'enough', 'ample', 60],
  ['mac', 16, 0, 'enough', 'unknown', 60],
])('%s with %i GB that reads %i MB has %s room and is %s, and a typical tab waits %i minutes', async (...row) => {
  const [os, totalGB, availableMB, ...expected] = row;
  const { world, minutes } = await machine(os, totalGB, availableMB);
  expect([world.graph.system.room, world.graph.system.pressure, minutes()]).toEqual(expected);
});

test('a limit that the user typed is obeyed on a Mac', async () => {
  const { world } = await machine('mac', 16, 340, { keepFreeMB: 500 });
  expect(world.graph.system.pressure).toBe('low');
});

test('tabs that fill the machine lower its room at once, whatever it reads', async () => {
  const { world, minutes } = await machine('mac', 4, 2000);
  await world.open({ megabytes: 2000 });
  await world.advance(0);
  expect([world.graph.system.room, minutes()]).toEqual(['little', 15]);
});

test('a compile changes nothing, and a program that stays shortens the waits until it ends', async () => {
  const { world, page, minutes } = await machine('win', 16, 10_000);
  await world.advance(HOUR / 2);
  for (let i = 0; i < 3; i++) {
    await holdReading(world, 1800, 90 * SECOND);
    expect([world.graph.system.room, page.discarded]).toEqual(['plenty', false]);
    await holdReading(world, 10_000, 30 * SECOND);
  }
  await holdReading(world, 1800, 3 * MINUTE);
  expect([world.graph.system.room, page.discarded]).toEqual(['little', true]);
  await holdReading(world, 10_000, 3 * MINUTE);
  expect([world.graph.system.room, minutes() > 60]).toEqual(['plenty', true]);
});

test('the room moves only as far as every reading agrees, across stops of the worker', async () => {
  const { world } = await machine('win', 16, 10_000);
  await holdReading(world, 7000, 90 * SECOND);
  await world.startWorker();
  expect(world.graph.system.room).toBe('plenty');
  await holdReading(world, 1800, MINUTE);
  expect(world.graph.system.room).toBe('good');
});

test.each([
  [{ discardAfterMinutes: 15 }, 15, 4],
  [{ discardAfterMinutes: 16 }, 64, 4],
  [{ adaptive: false }, 60, 60],
  [{ siteRules: [{ pattern: '/./', discardAfterMinutes: 90 }] }, 90, 90],
])('with %j a tab waits %i minutes with plenty of room, and %i with little', async (settings, ...expected) => {
  const [roomy, tight] = [await machine('win', 16, 10_000, settings), await machine('win', 16, 1800, settings)];
  expect([roomy.minutes(), tight.minutes()]).toEqual(expected);
});

test('a typical tab is explained by the room, and another by what sets it apart', async () => {
  const { world, page } = await machine('win', 32, 19_000);
  const pages = [page, await world.open({ megabytes: 400 }), await world.open({ megabytes: 30 })];
  expect(pages.map((one) => world.timer.delayCause(one))).toEqual(['room', 'large', 'small']);
});

test('the heartbeat calls for a decision at a new step, until that has settled', async () => {
  const { world } = await machine('win', 16, 10_000);
  const callsAt = (availableMB) =>
    callsForDecision({ ...world.graph.system, availableBytes: availableMB * MB }, memoryFactsOf(world.graph.system));
  expect([callsAt(9000), callsAt(4000)]).toEqual([false, true]);
  await holdReading(world, 4000, MINUTE);
  expect([callsAt(9000), callsAt(4000)]).toEqual([true, true]);
  await holdReading(world, 4000, 2 * MINUTE);
  expect([callsAt(9000), callsAt(4000)]).toEqual([true, false]);
});
