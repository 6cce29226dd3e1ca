import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allNodes, edgesFrom } from '../../src/graph/traversal';
import { HOUR, MINUTE } from '../../src/time/clock';
import { memoryStorage } from '../support/memory-storage.js';
import { World } from '../support/world.js';

function expectInvariants(graph) {
  const all = allNodes(graph);
  for (const edge of all.flatMap(edgesFrom)) expect(graph.nodeById(edge.to)).toBeDefined();
  for (const node of all) {
    for (const held of [...(node.frames ?? []), ...(node.children ?? []), ...(node.opened ?? [])]) {
      expect(graph.has(held)).toBe(true);
    }
  }
  for (const page of graph.nodes('page')) {
    expect(graph.pageByTabId(page.tabId)).toBe(page);
    if (page.discarded) expect(page.frames.size).toBe(0);
    if (page.mainFrame) expect(page.frames.has(page.mainFrame)).toBe(true);
  }
  for (const frame of graph.nodes('frame')) {
    expect(frame.page.frames.has(frame) && frame.process.frames.has(frame)).toBe(true);
    if (frame.parent) expect(frame.parent.page === frame.page && frame.parent.children.has(frame)).toBe(true);
  }
  for (const process of graph.nodes('process')) expect(process.frames.size).toBeGreaterThan(0);
}

function expectEqualsBrowser({ graph, browser }) {
  const tabs = [...browser.tabsById.values()];
  const frames = tabs.flatMap((tab) => (tab.discarded ? [] : browser.framesByTab.get(tab.id)));
  expect(
    [...graph.nodes('page')].map((page) => [page.tabId, page.url, page.active, page.windowId].join()).sort(),
  ).toEqual(tabs.map((tab) => [tab.id, tab.url, tab.active, tab.windowId].join()).sort());
  expect([...graph.nodes('frame')].map((frame) => `${frame.documentId} ${frame.process.processId}`).sort()).toEqual(
    frames.map((frame) => `${frame.documentId} ${frame.processId}`).sort(),
  );
}

const ACTIONS = {
  open: (browser, tabId, n) => browser.open({ processId: n % 4, openerTabId: tabId }),
  navigate: (browser, tabId, n) => browser.navigate(tabId, `https://n${n}.test/`, n % 4),
  activate: (browser, tabId) => browser.activate(tabId),
  addFrame: (browser, tabId, n) => browser.addFrame(tabId, n % 4, n),
  move: (browser, tabId, n) => browser.update(tabId, { windowId: n % 2, active: false }),
  discard: (browser, tabId, n) => browser.discard(tabId, { keepId: n % 2 === 0 }),
  close: (browser, tabId) => browser.close(tabId),
  removeFrame: (browser, tabId) => browser.removeLastFrame(tabId),
};

const steps = (actions, fates) =>
  fc.array(
    fc.record({
      action: fc.constantFrom('open', ...actions),
      n: fc.nat(50),
      fate: fc.constantFrom(...fates),
      ticks: fc.nat(12),
    }),
    { maxLength: 60, size: 'max' },
  );

async function play(script) {
  const world = await World.create();
  const { browser, registry, graph } = world;
  const held = [];
  void registry.rescan();
  for (const { action, n, fate, ticks } of script) {
    const ids = [...browser.tabsById.keys()];
    const events = ACTIONS[ids.length > 0 ? action : 'open'](browser, ids[n % ids.length], n);
    if (fate === 'late' || fate === 'twice') held.splice(n % (held.length + 1), 0, ...events.toReversed());
    if (fate === 'prompt' || fate === 'twice') void world.deliver([...events, ...held.splice(0, n % 3)]);
    // Lets the read in progress get some way further.
    for (let i = 0; i < ticks; i++) await null;
    expectInvariants(graph);
  }
  await world.deliver(held);
  await registry.settled();
  expectInvariants(graph);
  return world;
}

test('late, repeated and dropped events break no invariant and leak no node', () =>
  fc.assert(
    fc.asyncProperty(steps(Object.keys(ACTIONS), ['prompt', 'late', 'twice', 'dropped']), async (script) => {
      const world = await play(script);
      await world.registry.rescan();
      expectEqualsBrowser(world);
      for (const tabId of [...world.browser.tabsById.keys()]) await world.deliver(world.browser.close(tabId));
      expect(allNodes(world.graph)).toEqual([world.graph.system]);
    }),
    { seed: 1, numRuns: 150 },
  ));

test('events alone keep the graph right, whenever they land during a read', () =>
  fc.assert(
    fc.asyncProperty(steps(Object.keys(ACTIONS).slice(0, -1), ['prompt']), async (script) => {
      expectEqualsBrowser(await play(script));
    }),
    { seed: 2, numRuns: 150 },
  ));

test.each(['in order', 'reversed', 'dropped', 'while the worker is stopped'])(
  'a page keeps its identity and age through a discard, with events %s',
  async (how) => {
    const world = await World.create();
    const { id, tabId } = await world.open();
    world.time += HOUR;
    const events = world.browser.discard(tabId);
    if (how === 'while the worker is stopped') await world.startWorker();
    if (how === 'dropped') await world.registry.rescan();
    else for (const event of how === 'reversed' ? events.reverse() : events) await world.deliver([event]);
    expect([...world.graph.nodes('page')]).toMatchObject([
      { id, discarded: true, discardCount: 1, visibilityChangedAt: 0 },
    ]);
  },
);

test('two tabs that both claim to be active are read again once, and not for ever', async () => {
  const world = await World.create();
  const pages = [await world.open({ active: true }), await world.open({ active: true })];
  await world.registry.settled();
  expect([world.registry.isBehind, ...pages.map((page) => page.active)]).toEqual([false, true, true]);
});

test('ages survive a restart, and a later tab at the same address starts afresh', async () => {
  const world = await World.create();
  const [kept, closed] = [await world.open(), await world.open()];
  await world.open({ incognito: true });
  await world.startWorker();
  expect(Object.keys(world.areas.local.items)).toEqual(['salt', kept.id, closed.id]);

  world.time = HOUR;
  world.areas.session = memoryStorage();
  world.browser.tabsById.clear();
  await world.startWorker({ runStartedAt: HOUR });
  expect(await world.open({ url: kept.url })).toMatchObject({ id: kept.id, visibilityChangedAt: 0 });
  world.time += 5 * MINUTE;
  expect(await world.open({ url: closed.url })).toMatchObject({ visibilityChangedAt: world.time });

  world.time += HOUR;
  await world.startWorker({ runStartedAt: HOUR });
  await world.history.run();
  await world.stores.local.flush();
  expect([kept.id, closed.id].filter((id) => id in world.areas.local.items)).toEqual([kept.id]);
});

test('frames without a process id, and documents in the back/forward cache', async () => {
  const world = await World.create();
  const page = await world.open();
  const [main] = world.browser.framesByTab.get(page.tabId);
  const cached = { ...main, documentId: 'old', documentLifecycle: 'cached' };
  world.browser.framesByTab.set(page.tabId, [cached, { ...main, processId: undefined }]);
  await world.registry.rescan();
  expect([...page.frames]).toMatchObject([{ documentId: main.documentId, process: null }]);
  expect([...world.graph.nodes('process')]).toEqual([]);
});
