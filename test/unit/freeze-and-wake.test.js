import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../src/time/clock';
import { memoryStorage } from '../support/memory-storage.js';
import { World } from '../support/world.js';

const burnCpu = (world, page, measuredCpuLoad) => world.graph.set(page.mainFrame.process, { measuredCpuLoad });

test('a tab is not frozen for the load of a visible one in its process, unless its own long tasks show', async () => {
  const world = await World.create({ freeze: true, discardAfterMinutes: 0 });
  await world.open({ active: true, processId: 1 });
  const page = await world.open({ processId: 1 });
  burnCpu(world, page, 0.9);
  await world.advance(10 * MINUTE);
  expect(page.frozen).toBe(false);
  world.graph.set(page.mainFrame, { longTaskLoad: 0.5 });
  await world.advance(10 * MINUTE);
  expect(page.frozen).toBe(true);
});

test('busy hidden tabs are frozen, drafts and pinned ones too, and the spared kinds are not', async () => {
  const world = await World.create({ freeze: true, discardAfterMinutes: 0, keepSites: ['kept.test'] });
  const withFlags = (flags, fields) => world.open({ flags, ...fields });
  const visible = await world.open({ active: true });
  const child = await withFlags(['has-opener'], { openerTabId: visible.tabId });
  await withFlags(['has-opener'], { openerTabId: child.tabId });
  for (const flag of ['call', 'upload', 'lock']) await withFlags([flag]);
  await world.open({ audible: true });
  await world.open({ url: 'https://kept.test/' });
  const idle = await world.open();
  const busy = [await withFlags(['unsaved-input']), await world.open({ pinned: true, openerTabId: visible.tabId })];
  for (const page of world.graph.nodes('page')) burnCpu(world, page, page === idle ? 0.01 : 0.9);
  await world.advance(10 * MINUTE);
  expect([...world.graph.nodes('page')].filter((page) => page.frozen)).toEqual(busy);
});

test('without measurements, a tab is frozen if it keeps answering late, and not for one late answer', async () => {
  const world = await World.create({ freeze: true, discardAfterMinutes: 0 });
  const pages = [await world.open(), await world.open(), await world.open()];
  let calls = 0;
  world.pages.of(pages[1]).isBusy = () => ++calls === 1;
  world.pages.of(pages[2]).isBusy = () => world.time % 1000 < 400;
  await world.advance(10 * MINUTE);
  expect(pages.map((page) => page.frozen)).toEqual([false, false, true]);
});

test('a freeze that is called off at the last moment is tried again', async () => {
  const world = await World.create({ freeze: true, discardAfterMinutes: 0 });
  const page = await world.open();
  burnCpu(world, page, 0.9);
  world.onFreeze = () => world.browser.update(page.tabId, { audible: true });
  await world.advance(2 * MINUTE);
  expect(page.frozen).toBe(false);
  world.onFreeze = () => {};
  await world.update(page, { audible: false });
  await world.advance(10 * MINUTE);
  expect(page.frozen).toBe(true);
});

test('the load queue takes the likeliest first, a few at a time, and stops under pressure', async () => {
  const world = await World.create({ discardAfterMinutes: 0, loadConcurrency: 2, keepFreeMB: 1000 });
  const pages = [];
  for (let i = 0; i < 6; i++) {
    pages.push(await world.open({ discarded: true, status: 'unloaded' }));
    world.time += HOUR;
  }
  const awake = () => pages.flatMap((page, i) => (page.discarded ? [] : i));
  world.loadQueue.add(pages);
  await world.advance(1000);
  expect(awake()).toEqual([4, 5]);
  await world.update(pages[5], { status: 'complete' });
  await world.advance(1000);
  expect(awake()).toEqual([3, 4, 5]);
  world.availableMB = () => 500;
  await world.advance(2 * MINUTE);
  expect(awake()).toEqual([3, 4, 5]);
  expect(world.loadQueue.abandoned).toMatchObject({ tabs: 3, because: 'pressure' });
});

test('restored background tabs are discarded once committed, and new ones are not', async () => {
  const world = await World.create({ discardAtStartup: true });
  const { url } = await world.open();
  await world.startWorker();
  world.areas.session = memoryStorage();
  world.browser.tabsById.clear();
  await world.startWorker();
  const [restored] = [await world.open({ url: '', pendingUrl: url }), await world.open()];
  await world.advance(1000);
  expect(world.discarded).toEqual([]);
  world.browser.navigate(restored.tabId, url, 5);
  await world.update(restored, { url, pendingUrl: undefined });
  await world.advance(1000);
  expect(world.discarded).toEqual([restored]);
});

test('a tab that the policy froze is thawed once it is kept, or freezing is turned off', async () => {
  const world = await World.create({ freeze: true, discardAfterMinutes: 0 });
  const pages = [await world.open({ url: 'https://kept.test/' }), await world.open()];
  const frozenByChrome = await world.open({ frozen: true });
  const frozen = async () => {
    await world.advance(5 * MINUTE);
    return [...pages, frozenByChrome].map((page) => page.frozen);
  };
  for (const page of pages) burnCpu(world, page, 0.9);
  expect(await frozen()).toEqual([true, true, true]);
  world.set({ keepSites: ['kept.test'] });
  expect(await frozen()).toEqual([false, true, true]);
  world.set({ freeze: false });
  expect(await frozen()).toEqual([false, false, true]);
});

test('a new worker starts the loads that the last one only noted', async () => {
  const world = await World.create({ discardAfterMinutes: 0, loadConcurrency: 1 });
  const pages = [];
  for (let i = 0; i < 2; i++) pages.push(await world.open({ discarded: true, status: 'unloaded' }));
  world.loadQueue.add(pages);
  world.loadsStart = false;
  await world.advance(1000);
  world.loadsStart = true;
  await world.startWorker();
  await world.advance(1000);
  expect([...world.graph.nodes('page')].filter((page) => page.loading)).toHaveLength(1);
});
