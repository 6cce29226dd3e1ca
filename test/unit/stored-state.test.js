import * as v from 'valibot';
import { expect, test } from 'vitest';
import { reloads } from '../../src/aggregators/reload-history';
import { PageData } from '../../src/graph/page-data';
import { startRun } from '../../src/lifecycle/new-run';
import { fingerprint } from '../../src/storage/fingerprint';
import { HOUR, MINUTE, NEVER } from '../../src/time/clock';
import { memoryStorage } from '../support/memory-storage.js';
import { World } from '../support/world.js';

const count = v.fallback(v.number(), 0);
const declare = (lasts, fields = { a: count }, version = 1) => new PageData({ name: lasts, version, lasts, fields });

async function restart(world, what) {
  await world.model.save();
  world.areas.session = memoryStorage();
  if (what === 'browser') {
    for (const { id, url } of [...world.browser.tabsById.values()]) {
      world.browser.close(id);
      world.browser.open({ url });
    }
  }
  await world.startWorker({ runStartedAt: world.time });
  await startRun({ current: {}, saveNow() {} }, { ...world.model, local: world.stores.local, registerScripts() {} });
}

test('page data lasts as long as its owner declared', async () => {
  const world = await World.create();
  const { id } = await world.open();
  const owners = ['run', 'tab', 'page'].map((lasts) => declare(lasts));
  for (const owner of owners) owner.set(world.graph.nodeById(id), { a: 7 });
  const seen = [];
  for (const stop of [() => world.startWorker(), () => restart(world, 'extension'), () => restart(world, 'browser')]) {
    await stop();
    seen.push(owners.map((owner) => owner.get(world.graph.nodeById(id)).a));
  }
  expect(seen).toEqual([
    [7, 7, 7],
    [0, 7, 7],
    [0, 0, 7],
  ]);
});

test('a new field, a damaged one or a new version costs nothing else in the record', async () => {
  const world = await World.create();
  const { id } = await world.open();
  declare('page', { a: count, b: v.fallback(v.string(), '') }).set(world.graph.nodeById(id), { a: 7, b: 'text' });
  await world.startWorker();
  const page = world.graph.nodeById(id);
  expect(declare('page', { a: count, b: count, c: count }).get(page)).toEqual({ a: 7, b: 0, c: 0 });
  expect(declare('page', { a: count }, 2).get(page)).toEqual({ a: 0 });
});

test('the reload history that releases up to 0.4.0 stored is read whole', () => {
  const others = { discardedAt: 5, regrets: 2, loadMs: 700 };
  const page = { data: { reloads: { version: 1, lasts: 'page', values: { ...others, respiteMs: 10 * MINUTE } } } };
  expect(reloads.get(page)).toEqual({ ...others, takenBy: null, sparedForMs: 10 * MINUTE });
});

test('a pause until restart outlasts an update of the extension, and ends with the browser', async () => {
  const world = await World.create();
  await world.open();
  await world.model.pauseUntil(NEVER);
  await restart(world, 'extension');
  expect(world.graph.system.pausedUntil).toBe(NEVER);
  await restart(world, 'browser');
  expect(world.graph.system.pausedUntil).toBe(0);
});

test('a pause for an hour outlasts a restart of the browser', async () => {
  const world = await World.create();
  await world.open();
  await world.model.pauseUntil(HOUR);
  await restart(world, 'browser');
  expect(world.graph.system.pausedUntil).toBe(HOUR);
});

test("a closed tab's record is erased within 30 minutes, with no event to prompt it", async () => {
  const world = await World.create();
  const { id, tabId } = await world.open();
  await world.model.save();
  await world.deliver(world.browser.close(tabId));
  await world.advance(10 * MINUTE);
  await world.startWorker();
  expect(id in world.areas.local.items).toBe(true);
  await world.advance(20 * MINUTE);
  await world.model.save();
  expect(Object.values(world.areas).map(({ items }) => id in items)).toEqual([false, false]);
});

test('two profiles store the same site under different hashes, and forgetting leaves no count', async () => {
  const disks = [];
  for (const world of [await World.create(), await World.create()]) {
    const [, page] = [await world.open({ active: true }), await world.open({ url: 'https://clinic.test/' })];
    await world.advance(HOUR / 2);
    await world.activate(page);
    await world.model.save();
    const { learned, [page.id]: record } = world.areas.local.items;
    disks.push([...Object.keys(learned.data.sites), `${record.data.urlHash}`]);
    world.revisits.forget();
    await world.model.save();
    expect(JSON.stringify(world.areas.local.items)).not.toMatch(/"(revisits|returns)":[1-9]/);
  }
  const plain = ['clinic.test', 'https://clinic.test/'].map((text) => `${fingerprint(text)}`);
  expect(new Set([...disks.flat(), ...plain]).size).toBe(6);
});

test('a value that could not be read is not overwritten', async () => {
  const world = await World.create();
  await world.open();
  await world.advance(2 * HOUR);
  await world.model.save();
  const { items, get } = world.areas.local;
  const before = structuredClone(items.log);
  world.areas.local.get = () => Promise.reject(new Error('IO error'));
  await world.startWorker();
  world.areas.local.get = get;
  await world.open();
  await world.advance(2 * HOUR);
  await world.model.save();
  expect(items.log).toEqual(before);
});
