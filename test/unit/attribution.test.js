import fc from 'fast-check';
import { parse } from 'valibot';
import { expect, test } from 'vitest';
import { bytesFreedBy } from '../../src/aggregators/freed-bytes';
import { recordSample } from '../../src/decorators/frame-samples';
import { resolveDump } from '../../src/memory/dump-graph';
import { frameSampleSchema } from '../../src/memory/frame-sample';
import { MB } from '../../src/memory/units';
import { HOUR } from '../../src/time/clock';
import { World } from '../support/world.js';

const blank = Object.fromEntries(Object.keys(frameSampleSchema.entries).map((key) => [key, undefined]));
const sample = (world, frame, counts) =>
  recordSample(world.graph, frame, parse(frameSampleSchema, { ...blank, ...counts }), world.time);
const SHARED = { kind: 'shared', key: 0, url: 'https://a.test/w.js' };

test('pages add up to their processes, however frames and workers are shared', () => {
  const tab = fc.record({
    processIds: fc.array(fc.nat(3), { minLength: 1, maxLength: 4 }),
    boxes: fc.nat(50_000),
    worker: fc.boolean(),
    measured: fc.nat(300),
  });
  return fc.assert(
    fc.asyncProperty(fc.array(tab, { maxLength: 6 }), async (tabs) => {
      const world = await World.create();
      for (const {
        processIds: [processId, ...inner],
        boxes,
        worker,
        measured,
      } of tabs) {
        const page = await world.open({ processId, url: 'https://a.test/' });
        for (const id of inner) await world.deliver(world.browser.addFrame(page.tabId, id));
        for (const frame of page.frames)
          sample(world, frame, { boxes, heapBytes: 50 * MB, workers: worker ? [SHARED] : [] });
        if (measured > 150) await world.measure(page, measured - 150);
      }
      await world.attribution.update();
      const total = (type) => [...world.graph.nodes(type)].reduce((sum, node) => sum + node.memoryBytes, 0);
      expect(Math.abs(total('page') - total('process'))).toBeLessThanOrEqual(tabs.length);
      expect(world.graph.system.tabBytes).toBe(total('page'));
    }),
    { seed: 3 },
  );
});

test('a shared heap counts once, and its process is freed only with its last page', async () => {
  const world = await World.create();
  const pages = [await world.open({ processId: 1 }), await world.open({ processId: 1 })];
  for (const page of pages) sample(world, page.mainFrame, { heapBytes: 400 * MB });
  await world.attribution.update();
  const { memoryBytes, memorySource } = world.graph.processById(1);
  expect([Math.round(memoryBytes / (400 * MB)), memorySource]).toEqual([1, 'estimated']);
  expect([bytesFreedBy([pages[0]]), bytesFreedBy(pages)]).toEqual([0, memoryBytes]);
});

test('a shared worker is divided equally between its client pages, by the ownership edges of the dump', async () => {
  const world = await World.create();
  const pages = [];
  for (let i = 0; i < 3; i++) pages.push(await world.open({ processId: 1, url: 'https://a.test/' }));
  for (const page of pages) sample(world, page.mainFrame, { workers: page === pages[2] ? [] : [SHARED] });
  await world.attribution.update();
  const [worker] = world.graph.nodes('worker');
  const shares = pages.map((page) => (page.memoryBytes - pages[2].memoryBytes) / worker.memoryBytes);
  expect(shares.map((share) => share.toFixed(2))).toEqual(['0.50', '0.50', '0.00']);
  const [owned] = resolveDump(await world.model.dumps.dump('light'))
    .shared.find('global')
    .children.values();
  expect(owned.owners.filter(({ importance }) => importance > 0)).toHaveLength(2);
});

test('a cached document is found by a worker that the navigation woke, outlives it, and goes when evicted', async () => {
  const world = await World.create({ discardAfterMinutes: 0 });
  const { id, tabId, mainFrame } = await world.open({ active: true, processId: 1 });
  sample(world, mainFrame, { boxes: 50_000 });
  world.pages.cached.add(mainFrame.documentId);
  world.browser.navigate(tabId, 'https://elsewhere.test/', 2);
  const cached = () => [...world.graph.nodes('frame')].filter((frame) => frame.cached);
  for (let i = 0; i < 2; i++) {
    await world.startWorker();
    await world.advance(2000);
    expect(cached()).toMatchObject([{ url: mainFrame.url, process: { processId: 1 }, sample: { boxes: 50_000 } }]);
  }
  world.pages.cached.clear();
  await world.sampler.refreshPage(world.graph.nodeById(id));
  expect([cached(), world.graph.processById(1)]).toEqual([[], undefined]);
});

test('unknown is not zero', async () => {
  const page = await (await World.create()).open();
  expect([page.memoryBytes, page.memorySource, bytesFreedBy([page])]).toEqual([null, 'unknown', null]);
});

test('CPU is estimated from long tasks, and goes to the frame that ran them', async () => {
  const world = await World.create();
  const [busy, idle] = [await world.open({ processId: 1 }), await world.open({ processId: 1 })];
  sample(world, busy.mainFrame, { ageMs: 10_000, busyMs: 4000 });
  sample(world, idle.mainFrame, { ageMs: 10_000 });
  await world.attribution.update();
  expect([busy.cpuLoad, idle.cpuLoad, busy.cpuSource]).toEqual([0.4, 0, 'estimated']);
});

test('the highest vote reaches workers and processes with its reason, and leaves with its frame', async () => {
  const world = await World.create();
  const [quiet, loud] = [await world.open({ processId: 1 }), await world.open({ processId: 1, audible: true })];
  sample(world, loud.mainFrame, { workers: [SHARED] });
  const audible = { level: 'user-blocking', reason: 'audible' };
  expect([...world.graph.nodes('worker'), quiet.mainFrame.process].map(({ priority }) => priority)).toEqual([
    audible,
    audible,
  ]);
  await world.deliver(world.browser.close(loud.tabId));
  expect(quiet.mainFrame.process.priority.level).toBe('best-effort');
});

test("the log tells Headroom's discards from others', notes a return, omits incognito and is bounded", async () => {
  const world = await World.create();
  const [ours, theirs] = [await world.open({ megabytes: 100 }), await world.open({ megabytes: 50 })];
  await world.open({ incognito: true });
  await world.deliver(world.browser.discard(theirs.tabId));
  await world.advance(2 * HOUR);
  await world.activate(ours);
  expect(world.log.list()).toMatchObject([
    { pageId: ours.id, at: HOUR, cause: 'timer', expectedBytes: 100 * MB, returnedAt: 2 * HOUR },
    { pageId: theirs.id, cause: 'other', expectedBytes: null, returnedAt: null },
  ]);
  for (let i = 0; i < 310; i++) await world.deliver(world.browser.discard((await world.open()).tabId));
  expect(world.log.list()).toHaveLength(300);
});

test('an estimate that leaves out a worker is a lower bound, and does not lengthen the wait', async () => {
  const world = await World.create({ adaptive: true });
  const pages = [];
  for (const kind of ['service', 'dedicated', 'shared']) {
    pages.push(await world.open({ url: 'https://a.test/', processId: pages.length + 1 }));
    sample(world, pages.at(-1).mainFrame, { heapBytes: MB, workers: [{ ...SHARED, kind }] });
  }
  await world.attribution.update();
  const seen = (page) => [page.isLowerBound, world.timer.delayCause(page)];
  expect(pages.map(seen)).toEqual([
    [false, 'small'],
    [true, null],
    [true, null],
  ]);
  await world.measure(pages[1], 500);
  expect(seen(pages[1])).toEqual([false, 'large']);
});
