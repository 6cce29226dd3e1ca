import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CURRENT_RULES, RULE_NAMES } from '../../src/graph/work-rules';
import { stakeOf } from '../../src/policies/protections/work-verdict';
import { agentService } from '../../src/services/implementations/agent-service';
import { DAY, HOUR, MINUTE, NEVER } from '../../src/time/clock';
import { World } from '../support/world.js';

const IN_DOUBT = ['used', 'maybe-unsaved'];

test.each([
  [{}, DAY],
  [{ maybeUnsavedAfterMinutes: 5 }, HOUR],
  [{ maybeUnsavedAfterMinutes: 0 }, null],
  [{ discardAfterMinutes: 0 }, null],
])('with %j the timer takes a tab in doubt after %s ms, and does not ask it sooner', async (settings, delay) => {
  const world = await World.create(settings);
  const page = await world.open({ flags: IN_DOUBT });
  const document = world.pages.of(page);
  await world.advance((delay ?? 9 * DAY) - MINUTE);
  expect([page.discarded, page.autoDiscardable, document.asks]).toEqual([false, false, 0]);
  await world.advance(2 * MINUTE);
  expect(page.discarded).toBe(delay !== null);
});

test.each([
  [{ presses: 2 }, 0, HOUR / 2],
  [{ presses: 3 }, 1, 2 * HOUR],
  [{ changes: 1 }, 1, 2 * HOUR],
  [{ changes: 2, presses: 5 }, 5, 10 * HOUR],
  [{ changes: 12, presses: 14 }, 12, DAY],
])('%j is a stake of %i, which waits %i ms, survives the worker and is logged', async (tally, stake, wait) => {
  const world = await World.create({ adaptive: true, siteRules: [{ pattern: '*', discardAfterMinutes: 30 }] });
  const { id } = await world.open({ tally });
  await world.startWorker();
  await world.advance(wait - MINUTE);
  const page = world.graph.nodeById(id);
  expect([page.discarded, page.autoDiscardable]).toEqual([false, stake === 0]);
  await world.advance(2 * MINUTE);
  expect(world.log.list()).toMatchObject([{ pageId: id, stake }]);
});

test('with `adaptive` off, a small stake waits as long as a full one', async () => {
  const world = await World.create();
  expect(world.timer.dueAt(await world.open({ tally: { changes: 1 } }))).toBe(DAY);
});

test('a frozen page waits only for its stake, in which every press counts', async () => {
  const world = await World.create({ adaptive: true });
  const [read, pressed] = [await world.open({ flags: ['used'] }), await world.open({ tally: { presses: 1 } })];
  const unmarked = await world.open({ flags: ['used', 'asleep'], tally: { presses: 2 } });
  for (const page of [read, pressed]) await world.update(page, { frozen: true });
  expect([read, pressed, unmarked].map((page) => stakeOf(page, world.context))).toEqual([0, 1, 2]);
  expect([world.reasons(read), unmarked.frozen]).toEqual([[], true]);
  await world.activate(unmarked);
  expect(unmarked.frozen).toBe(false);
});

test.each([
  ['is frozen', true, true, true],
  ['may be asleep', false, true, true],
  ['may not be asked', false, false, false],
])('a page that was never heard from, and %s', async (_, frozen, hasSiteAccess, goes) => {
  const world = await World.create({ adaptive: true });
  world.pages.defaults.isHung = true;
  world.surroundings.hasSiteAccess = hasSiteAccess;
  await world.sampler.sampleSurroundings();
  const page = await world.open({ frozen });
  await world.advance(DAY - MINUTE);
  expect(page.discarded).toBe(false);
  await world.advance(2 * MINUTE);
  expect(page.discarded).toBe(goes);
});

test('low memory takes small stakes first', async () => {
  const world = await World.create({ discardAfterMinutes: 0, tabBudgetMB: 1, protectRecentMinutes: 0 });
  const pages = [];
  for (const changes of [9, 1, 0, 4])
    pages[changes] = await world.open({ megabytes: 100 + 99 * changes, tally: { changes } });
  await world.advance(10 * MINUTE);
  expect(world.discarded.map((page) => pages.indexOf(page))).toEqual([0, 1, 4, 9]);
});

test('low memory takes it after all others, and only if it must', async () => {
  const world = await World.create({ discardAfterMinutes: 0, keepFreeMB: 1000, protectRecentMinutes: 0 });
  const large = await world.open({ megabytes: 900, flags: IN_DOUBT });
  const small = [await world.open({ megabytes: 100 }), await world.open({ megabytes: 100 })];
  const freeAt = (start) => () => start + world.discarded.reduce((sum, page) => sum + (page === large ? 900 : 100), 0);
  world.availableMB = freeAt(900);
  await world.advance(MINUTE);
  expect(new Set(world.discarded)).toEqual(new Set(small));
  world.availableMB = freeAt(300);
  await world.advance(MINUTE);
  expect(world.discarded.at(-1)).toBe(large);
});

test.each(['pressure', 'budget'])('with its wait set to never, %s does not take it either', async (trigger) => {
  const world = await World.create({ maybeUnsavedAfterMinutes: 0, protectRecentMinutes: 0 });
  const page = await world.open({ megabytes: 900, flags: IN_DOUBT });
  expect(world.eligibility.check(page, trigger)).toEqual({ reasons: ['maybe-unsaved'], keptUntil: NEVER });
});

test.each([
  ['pressure', { keepFreeMB: 4200 }],
  ['budget', { tabBudgetMB: 500 }],
])('under %s it stays while a tab with nothing to lose is only being spared as recent', async (_, limit) => {
  const world = await World.create({ discardAfterMinutes: 0, protectRecentMinutes: 10 });
  await world.open({ megabytes: 300, flags: IN_DOUBT });
  await world.advance(20 * MINUTE);
  const read = await world.open({ megabytes: 300 });
  world.availableMB = () => 4096 + 300 * world.discarded.length;
  world.set(limit);
  await world.advance(9 * MINUTE);
  expect(world.discarded).toEqual([]);
  await world.advance(5 * MINUTE);
  expect(world.discarded).toEqual([read]);
});

test.each([
  [700, 2],
  [900, 0],
])('with %i MB lacking, low memory takes %i of two 100 MB tabs in doubt', async (lacking, taken) => {
  const world = await World.create({ discardAfterMinutes: 0, keepFreeMB: 4096 + lacking, protectRecentMinutes: 0 });
  for (let i = 0; i < 2; i++) await world.open({ megabytes: 100, flags: IN_DOUBT });
  await world.advance(MINUTE);
  expect(world.discarded).toHaveLength(taken);
});

test('one that turns out to be in doubt as it is taken waits for its turn', async () => {
  const world = await World.create({ discardAfterMinutes: 0, protectRecentMinutes: 0 });
  const [large, small] = [await world.open({ megabytes: 900, flags: ['used'] }), await world.open({ megabytes: 50 })];
  const plan = world.reclaimer.plan(2 ** 29, 'budget');
  world.pages.of(large).flags = IN_DOUBT;
  await world.finish(world.reclaimer.carryOut(plan, 'budget'));
  expect([plan[0].pages, large.discarded]).toEqual([[large], false]);
  expect(world.reclaimer.plan(2 ** 29, 'budget')[0].pages).toEqual([small]);
});

test.each([
  ['https://shop.example.co.uk', 'example.co.uk'],
  ['https://ada.github.io', 'ada.github.io'],
  ['http://127.0.0.1:8080', null],
  ['null', null],
])('the site of %s is %s', async (origin, site) => {
  const { terms } = agentService({ typedText: { wants: () => true } });
  expect((await terms.run([], { origin })).site).toBe(site);
});

test('every rule has a sentence, and each in use is in the docs', () => {
  const messages = JSON.parse(readFileSync('public/_locales/en/messages.json', 'utf8'));
  const docs = readFileSync('docs/protections.md', 'utf8');
  const isExplained = (name) =>
    messages[`verdict_${name.replaceAll('-', '_')}`] && (!(name in CURRENT_RULES) || docs.includes(`\`${name}\``));
  expect(RULE_NAMES.filter((name) => !isExplained(name))).toEqual([]);
});
