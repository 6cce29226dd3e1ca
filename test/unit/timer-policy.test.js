import { expect, test, vi } from 'vitest';
import { reloads } from '../../src/aggregators/reload-history';
import { WakingClock } from '../../src/lifecycle/waking-clock';
import { HOUR, MINUTE, SECOND } from '../../src/time/clock';
import { World } from '../support/world.js';

test('a tab goes when its time is up, counted from when it was hidden', async () => {
  const world = await World.create();
  const [page, other] = [await world.open({ active: true }), await world.open({ pinned: true })];
  await world.advance(2 * HOUR);
  await world.activate(other);
  await world.advance(HOUR - SECOND);
  expect(page.discarded).toBe(false);
  await world.advance(SECOND);
  expect(page.discarded).toBe(true);
});

test('a new delay applies to tabs already hidden, and 0 is off', async () => {
  const world = await World.create({ discardAfterMinutes: 0 });
  const page = await world.open();
  await world.advance(100 * HOUR);
  expect(page.discarded).toBe(false);
  world.set({ discardAfterMinutes: 30 });
  await world.advance(0);
  expect(page.discarded).toBe(true);
});

test.each([
  ['active', { active: true }, { active: false }],
  ['pinned', { pinned: true }, { pinned: false }],
  ['audible', { audible: true }, { audible: false }],
  ['not-auto-discardable', { autoDiscardable: false }, { autoDiscardable: true }],
  ['not-committed', { url: '', pendingUrl: 'https://a.test/' }, { url: 'https://a.test/', pendingUrl: undefined }],
  ['not-web', { url: 'chrome://settings/' }, { url: 'https://a.test/' }],
])('%s keeps a tab until it lapses', async (reason, protect, lapse) => {
  const world = await World.create();
  const page = await world.open(protect);
  await world.advance(5 * HOUR);
  expect([page.discarded, world.reasons(page)]).toEqual([false, [reason]]);
  if (lapse.url) world.browser.navigate(page.tabId, lapse.url, 5);
  await world.update(page, lapse);
  await world.advance(HOUR);
  expect(page.discarded).toBe(true);
});

test('sound protects for a minute after it stops', async () => {
  const world = await World.create();
  const page = await world.open({ audible: true });
  await world.advance(2 * HOUR);
  await world.update(page, { audible: false });
  await world.advance(MINUTE - 1);
  expect(world.reasons(page)).toEqual(['recently-audible']);
  await world.advance(1);
  expect(page.discarded).toBe(true);
});

test('the other half of a split view is kept while one half is active', async () => {
  const world = await World.create();
  const half = await world.open({ splitViewId: 4 });
  await world.open({ splitViewId: 4, active: true });
  await world.advance(2 * HOUR);
  expect(world.reasons(half)).toEqual(['split-view']);
  await world.activate(await world.open());
  await world.advance(HOUR);
  expect(half.discarded).toBe(true);
});

test('a failed discard is recorded and not retried, even by a new worker', async () => {
  const world = await World.create();
  const { id } = await world.open();
  world.onDiscard = vi.fn().mockRejectedValue(new Error('Cannot discard tab'));
  await world.advance(3 * HOUR);
  await world.startWorker();
  await world.advance(3 * HOUR);
  expect(world.onDiscard).toHaveBeenCalledOnce();
  expect(world.graph.nodeById(id).discardError).toBe('Cannot discard tab');
});

test('a tab woken in the background gets its full time again', async () => {
  const world = await World.create();
  const page = await world.open();
  await world.advance(2 * HOUR);
  await world.deliver(world.browser.navigate(page.tabId, page.url, 5));
  await world.advance(59 * MINUTE);
  expect(page.discarded).toBe(false);
});

test('the waking clock skips sleep and jumps either way', () => {
  let wall = 1e12;
  const clock = new WakingClock(() => wall);
  const after = (ms) => {
    wall += ms;
    return clock.now();
  };
  expect([30 * SECOND, 10 * HOUR, SECOND, -5 * HOUR, SECOND].map(after)).toEqual([30e3, 30e3, 31e3, 31e3, 32e3]);
  // Two heartbeats of a packed extension on older Chrome.
  expect(after(63 * SECOND)).toBe(95e3);
});

test('a quick return counts as a regret even if the worker was stopped at the time', async () => {
  const world = await World.create({ discardAfterMinutes: 1 });
  const page = await world.open();
  await world.advance(2 * MINUTE);
  world.browser.navigate(page.tabId, page.url, 77);
  world.browser.activate(page.tabId);
  await world.startWorker();
  const recalled = world.graph.nodeById(page.id);
  world.model.countVisit(recalled);
  expect([recalled.discarded, reloads.get(recalled).regrets, recalled.discardCause]).toEqual([false, 1, null]);
});
