import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { digestOf } from '../../src/agent/post-note';
import { noteUnheardPost } from '../../src/decorators/post-results';
import { PROTECTIONS } from '../../src/policies/protections/all-protections';
import { keptTab } from '../../src/policies/protections/user-protections';
import { HOUR } from '../../src/time/clock';
import { World } from '../support/world.js';

test.each([
  ...[
    'unsaved-input',
    'call',
    'capture',
    'picture-in-picture',
    'device',
    'upload',
    'download',
    'recording',
    'wake-lock',
    'playing-media',
  ].map((flag) => [flag, true, true]),
  ['pdf', true, false],
  ['web-app', true, false],
  ['notifications', false, false],
  ['paused-media', false, false],
])('%s holds against the timer; against pressure: %s; against the user: %s', async (flag, pressure, manual) => {
  const world = await World.create({ protectRecentMinutes: 0 });
  const page = await world.open();
  world.say(page, [flag]);
  const holds = ['timer', 'pressure', 'manual'].map((trigger) => world.reasons(page, trigger).includes(flag));
  expect(holds).toEqual([true, pressure, manual]);
});

test('paused media holds the timer for four hours, and does not shield its tab', async () => {
  const world = await World.create();
  const page = await world.open({ flags: ['paused-media'] });
  await world.advance(HOUR);
  expect([world.timer.dueAt(page), page.autoDiscardable]).toEqual([4 * HOUR, true]);
});

test("the browser's New Tab page goes like any other, and its other pages stay", async () => {
  const world = await World.create();
  const [newTab] = [await world.open({ url: 'chrome://newtab/' }), await world.open({ url: 'chrome://settings/' })];
  await world.advance(2 * HOUR);
  expect(world.discarded).toEqual([newTab]);
});

test('offline, every web tab stays, and goes once the network is back', async () => {
  const world = await World.create();
  const page = await world.open();
  world.surroundings.online = false;
  await world.sampler.sampleSurroundings();
  await world.advance(2 * HOUR);
  expect(world.reasons(page)).toEqual(['offline']);
  world.surroundings.online = true;
  await world.sampler.sampleSurroundings();
  await world.advance(0);
  expect(page.discarded).toBe(true);
});

test('a page that never answered is kept, as is one whose subframes were entered and not asked since', async () => {
  const world = await World.create();
  world.pages.defaults.isHung = true;
  const page = await world.open();
  await world.advance(10 * HOUR);
  expect(world.reasons(page)).toEqual(['unknown']);
  world.graph.set(page.mainFrame, { flags: ['entered-frame'] });
  expect(world.reasons(page)).toEqual(['unknown']);
  world.graph.set(page, { inspectedSinceShown: true });
  expect(world.reasons(page)).toEqual([]);
});

test('flags and choices survive the worker, and flags end with their document', async () => {
  const world = await World.create();
  const before = await world.open();
  world.say(before, ['unsaved-input']);
  keptTab.set(before, { keptByUser: true });
  await world.startWorker();
  await world.startWorker();
  const page = world.graph.nodeById(before.id);
  expect(world.reasons(page)).toEqual(['kept-tab', 'unsaved-input']);
  await world.deliver(world.browser.navigate(page.tabId, page.url, 1));
  expect(world.reasons(page)).toEqual(['kept-tab']);
});

test('a hidden page that navigated while no worker was there has not updated its title', async () => {
  const world = await World.create({ discardAfterMinutes: 0 });
  const { id, tabId } = await world.open();
  await world.advance(HOUR);
  world.browser.navigate(tabId, 'https://signed-out.test/', 7);
  world.browser.update(tabId, { title: 'Signed out' });
  await world.startWorker();
  await world.advance(HOUR);
  expect(world.reasons(world.graph.nodeById(id))).toEqual([]);
});

test('the note of a POST that was not heard keeps the tab at that address, until it navigates', async () => {
  const world = await World.create();
  const [result, other] = [await world.open({ url: 'https://a.test/sent?1' }), await world.open()];
  noteUnheardPost(world.graph, digestOf('https://a.test/sent?1#top'));
  expect([world.reasons(result), world.reasons(other)]).toEqual([['post-result'], []]);
  await world.deliver(world.browser.navigate(result.tabId, 'https://a.test/', 7));
  expect(world.reasons(result)).not.toContain('post-result');
});

test('a title that changes while hidden holds against the timer, also when no worker heard it; a slow start does not', async () => {
  const world = await World.create({ protectRecentMinutes: 0 });
  const [mail, slow] = [await world.open(), await world.open()];
  world.time += 5000;
  await world.update(slow, { title: 'Loaded at last' });
  await world.advance(HOUR / 2);
  world.browser.update(mail.tabId, { title: '(1) Inbox' });
  await world.startWorker();
  await world.advance(10 * HOUR);
  const page = world.graph.nodeById(mail.id);
  expect([world.reasons(page), world.reasons(page, 'pressure'), world.timer.dueAt(page) > 12 * HOUR]).toEqual([
    ['background-updates'],
    [],
    true,
  ]);
  expect(world.discarded).toMatchObject([{ id: slow.id }]);
});

test('every reason has a sentence', () => {
  const messages = JSON.parse(readFileSync('public/_locales/en/messages.json', 'utf8'));
  expect(PROTECTIONS.filter(({ id }) => !messages[`reason_${id.replaceAll('-', '_')}`])).toEqual([]);
});
