import fc from 'fast-check';
import { expect, test } from 'vitest';
import { leakRateOf, trendOf } from '../../src/aggregators/memory-trend';
import { ProfileRecorder } from '../../src/inspection/profile-recorder';
import { MB } from '../../src/memory/units';
import { HOUR, MINUTE, NEVER, SECOND } from '../../src/time/clock';
import { World } from '../support/world.js';

/** Feeds a hidden page a reading every 5 s, and returns the rate after each. */
async function rates(megabytesAt, readings, fields) {
  const world = await World.create();
  const page = await world.open(fields);
  const results = [];
  for (let i = 0; i < readings; i++) {
    world.time += 5 * SECOND;
    world.graph.set(page, { inspectedAt: world.time });
    await world.measure(page, megabytesAt(i));
    results.push(leakRateOf(page));
  }
  expect(trendOf(page).length).toBeLessThanOrEqual(30);
  return results;
}

test('steady growth is a leak, with its rate, also under garbage that comes and goes', async () => {
  expect((await rates((i) => 50 + i, 100)).at(-1)).toBe(12 * MB);
  expect((await rates((i) => 50 + i + 6 * (i % 4), 200)).at(-1) / MB).toBeCloseTo(12, -1);
});

test('a page that grows in steps stays pointed out between them, and the page in view is watched too', async () => {
  const results = await rates((i) => 50 + Math.min(i, 12) + 4 * Math.floor(i / 15), 120, { active: true });
  const first = results.findIndex(Boolean);
  expect(first).toBeGreaterThan(0);
  expect(results.slice(first).filter((rate) => !rate)).toEqual([]);
});

test('one jump, and growth that has stopped, are not', async () => {
  expect((await rates((i) => (i < 10 ? 50 : 300), 40)).filter(Boolean)).toEqual([]);
  expect((await rates((i) => 50 + 5 * Math.min(i, 10), 40)).at(-1)).toBeNull();
});

test('a sawtooth is not, once it has fallen twice', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 2, max: 15 }),
      fc.nat(14),
      fc.integer({ min: 1, max: 40 }),
      async (period, phase, step) => {
        expect((await rates((i) => 50 + step * ((i + phase) % period), 90)).slice(2 * period).filter(Boolean)).toEqual(
          [],
        );
      },
    ),
    { seed: 5, numRuns: 60 },
  ));

test('a large page that does not grow gets one second look, and is then left alone', async () => {
  const world = await World.create({ discardAfterMinutes: 0 });
  const page = await world.open({ megabytes: 150 });
  await world.advance(HOUR);
  expect([page.inspectedAt, await world.decide()]).toEqual([12 * SECOND, NEVER]);
});

test('recording takes profiles on its interval and at each new high-water mark, until stopped', async () => {
  const world = await World.create();
  const page = await world.open({ megabytes: 100 });
  const taken = [];
  let stored = null;
  const sensors = { sampleAllPages() {}, sampleStalePages() {} };
  const recorder = new ProfileRecorder(world, sensors, (trigger) => taken.push(trigger), {
    get: () => stored,
    set: (value) => {
      stored = value;
    },
  });
  recorder.record({ everyMinutes: 5, growthMB: 50 });
  for (const megabytes of [140, 160, 60, 170, 170, 215]) {
    world.time += MINUTE;
    await world.measure(page, megabytes);
    await recorder.run();
  }
  recorder.record(null);
  expect([taken, await recorder.run()]).toEqual([['growth', 'interval', 'growth'], NEVER]);
});
