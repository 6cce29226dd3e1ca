import { expect, test } from 'vitest';
import {
  MEMORY_SAVER,
  replayFixedTimer,
  replayFrecency,
  replayLeastRecentlyUsed,
  replayMemorySaver,
} from '../../bench/policy/baselines.js';
import { Machine } from '../../bench/policy/machine.js';
import { replayHeadroom } from '../../bench/policy/replay.js';
import { MEDIAN_SIZE_ERROR, withSizeErrors } from '../../bench/policy/size-error.js';
import { syntheticTrace } from '../../bench/policy/trace.js';
import { tune } from '../../bench/policy/tune.js';
import { median } from '../../bench/report.js';

test("the benchmark's fixed timer agrees with the product's", async () => {
  const visits = syntheticTrace(0.42, 150);
  const { reloads, meanMB } = replayFixedTimer(visits, 15);
  expect(await replayHeadroom(visits, { adaptive: false, discardAfterMinutes: 15 })).toEqual({
    reloads,
    meanMB: expect.closeTo(meanMB),
  });
});

test('frecency keeps a favourite that recency alone lets go', () => {
  const visits = [...'abacadaefa'].map((tab, minute) => ({ minute, tab, megabytes: 100 }));
  expect([replayFrecency(visits, 200).reloads, replayLeastRecentlyUsed(visits, 200).reloads]).toEqual([0, 1]);
});

test.each([
  ['an ordinary tab after five hours', 1, 300, undefined, [1, 1]],
  ['one after three hours', 1, 180, undefined, [0, 1]],
  ['one that was often returned to', 17, 300, undefined, [0, 1]],
  ['one with a field that was touched', 1, 300, { chromeKeeps: 'always' }, [0, 1]],
  ['one with a full stake', 1, 300, { says: { flags: ['maybe-unsaved'] } }, [1, 0]],
])('Memory Saver and Headroom each reload %s, or not', async (_, returns, away, verdict, reloads) => {
  const visit = (tab, minute) => ({ tab, minute, megabytes: 100, verdict });
  const flicks = Array.from({ length: returns }, () => [visit('a', 0), visit('b', 0)]).flat();
  const visits = [...flicks, visit('a', away)];
  const replays = [replayMemorySaver(visits, MEMORY_SAVER.Balanced), await replayHeadroom(visits)];
  expect(replays.map((replay) => replay.reloads)).toEqual(reloads);
});

test.each([
  [32, 0],
  [4, 1],
])('with the defaults on %i GB, a tab that is left for 90 minutes is reloaded %i times', async (gigabytes, reloads) => {
  const visits = [...'aba'].map((tab, i) => ({ tab, minute: i < 2 ? 0 : 90, megabytes: tab === 'a' ? 100 : 2000 }));
  expect(await replayHeadroom(visits, {}, new Machine(gigabytes))).toMatchObject({ reloads });
});

test('when other programs leave under 400 MB, Chrome discards by itself, and the time short is counted', () => {
  const visits = [...'abca'].map((tab, i) => ({ tab, minute: i < 3 ? i : 150, megabytes: 800 }));
  // From minute 100, the three tabs leave nothing free, and two leave 650 MB.
  expect(replayMemorySaver(visits, MEMORY_SAVER.Balanced, new Machine(8))).toMatchObject({
    reloads: 1,
    shortMinutes: 50,
  });
});

test('size errors have the stated median', () => {
  const visits = Array.from({ length: 5000 }, (_, tab) => ({ tab, megabytes: 1 }));
  expect(median(withSizeErrors(visits).map(({ seenMB }) => Math.abs(seenMB - 1)))).toBeCloseTo(MEDIAN_SIZE_ERROR, 1);
});

test('tuning ends just under the limit', async () => {
  const { best } = await tune((setting) => ({ meanMB: 50 + setting ** 0.7 }), 60, 400, 0.005);
  expect(best.meanMB).toBeLessThanOrEqual(400);
  expect(best.meanMB).toBeGreaterThanOrEqual(398);
});
