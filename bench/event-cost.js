// What one browser event costs the production graph and policies, at two sizes of browser.
import { decidingRule, stakeOf } from '../src/policies/protections/work-verdict';
import { Presenter } from '../src/services/live/presenter';
import { World } from '../test/support/world.js';
import { median } from './report.js';

const EVENTS = 3000;

/** A view's feed, as the worker builds it. Calling the result publishes, as it does at most five times a second. */
function openView(world) {
  const clock = { ...world.clock, read: () => ({ wall: world.time, waking: world.time }) };
  const presenter = new Presenter({
    ...world,
    clock,
    canMeasure: true,
    stakeOf: (page) => stakeOf(page, world.context),
    ruleOf: (page) => decidingRule(page, world.context),
    status: () => ({}),
  });
  return () => presenter.nodes().map((view) => JSON.stringify(view));
}

/** With `isBusy`, a view is open, and the timer falls due for one tab after another. */
async function microsecondsPerEvent(tabs, isBusy = false) {
  const world = await World.create({ adaptive: !isBusy, tabBudgetMB: 1e9 });
  const pages = [];
  for (let i = 0; i < tabs; i++) {
    pages.push(await world.open({ megabytes: 100 }));
    if (isBusy) world.time += 3000;
  }
  const publish = openView(world);
  if (isBusy) world.set({ discardAfterMinutes: (world.time + 60_000) / 60_000 });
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

  const costs = [];
  for (let i = 0; i < (isBusy ? EVENTS / 30 : EVENTS); i++) {
    const start = performance.now();
    world.time += isBusy ? 1000 : 100;
    await world.deliver(kinds[i % kinds.length](pages.at(-1 - ((i * 7919) % 149)), i));
    await world.decide();
    if (isBusy) publish();
    costs.push(1000 * (performance.now() - start));
  }
  if (isBusy && world.discarded.length === 0) throw new Error('The timer never fired.');
  return { mean: costs.reduce((sum, cost) => sum + cost) / costs.length, median: median(costs) };
}

const compared = (small, large, unit, scale = 1) =>
  `${(large / small).toFixed(2)}x (${Math.round(large / scale)} ${unit} against ${Math.round(small / scale)} ${unit})`;

export async function eventCost() {
  const runs = [];
  for (let i = 0; i < 3; i++) runs.push([await microsecondsPerEvent(500), await microsecondsPerEvent(5000)]);
  const busy = [await microsecondsPerEvent(250, true), await microsecondsPerEvent(1000, true)];
  return [
    ...['median', 'mean'].map((kind) => [
      `The ${kind} cost of an event, 5,000 simulated tabs against 500`,
      compared(...[0, 1].map((size) => median(runs.map((run) => run[size][kind]))), 'µs'),
    ]),
    [
      'The mean with a view open and the timer firing, 1,000 tabs against 250',
      compared(...busy.map(({ mean }) => mean), 'ms', 1000),
    ],
  ];
}
