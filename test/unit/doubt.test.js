import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { RULE_NAMES } from '../../src/graph/work-rules';
import { agentService } from '../../src/services/implementations/agent-service';
import { DAY, HOUR, MINUTE } from '../../src/time/clock';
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
])('the site of %s is %s', (origin, site) => {
  const { terms } = agentService({ typedText: { wants: () => true } });
  expect(terms.run([], { origin }).site).toBe(site);
});

test('every rule has a sentence, and is in the docs', () => {
  const messages = JSON.parse(readFileSync('public/_locales/en/messages.json', 'utf8'));
  const docs = readFileSync('docs/protections.md', 'utf8');
  const isExplained = (name) => messages[`verdict_${name.replaceAll('-', '_')}`] && docs.includes(`\`${name}\``);
  expect(RULE_NAMES.filter((name) => !isExplained(name))).toEqual([]);
});
