// What one browser event costs the production graph and policies, at two sizes of browser.
import { World } from '../test/support/world.js';
import { median } from './report.js';

const EVENTS = 3000;

async function microsecondsPerEvent(tabs) {
  const world = await World.create({ adaptive: true, tabBudgetMB: 1e9 });
  const pages = [];
  for (let i = 0; i < tabs; i++) pages.push(await world.open({ megabytes: 100 }));
  const { browser } = world;
  let active = pages[0];
  function switchTo(page) {
    browser.update(active.tabId, { active: false });
    browser.update(page.tabId, { active: true });
    active = page;
    return [{ kind: 'activated', tabId: page.tabId, windowId: 1 }];
  }
  const kinds = [
    switchTo,
    (page, i) => browser.update(page.tabId, { title: `Title ${i}` }),
    (page, i) => browser.navigate(page.tabId, `https://next${i}.test/`, 1e6 + i),
    (page, i) => browser.addFrame(page.tabId, 2e6 + i),
  ];
  // Past the second look that every newly opened tab gets.
  await world.advance(60_000);
  await Promise.all(Object.values(world.stores).map((store) => store.flush()));

  const start = performance.now();
  for (let i = 0; i < EVENTS; i++) {
    world.time += 100;
    await world.deliver(kinds[i % kinds.length](pages[(i * 7919) % 499], i));
    await world.decide();
  }
  return ((performance.now() - start) * 1000) / EVENTS;
}

export async function eventCost() {
  const runs = [];
  for (let i = 0; i < 5; i++) runs.push([await microsecondsPerEvent(500), await microsecondsPerEvent(5000)]);
  const [small, large] = [0, 1].map((size) => median(runs.map((run) => run[size])));
  return [
    [
      'Graph and policy cost per event, 5,000 simulated tabs against 500',
      `${(large / small).toFixed(2)}x (${Math.round(large)} µs against ${Math.round(small)} µs)`,
    ],
  ];
}
