import { expect, test } from 'vitest';
import { MINUTE, SECOND } from '../../src/time/clock';
import { World } from '../support/world.js';

const probes = (world, ...pages) => pages.map((page) => world.pages.of(page).probes);

test('untouched tabs are read once, together, a minute after the first is hidden', async () => {
  const world = await World.create();
  const pages = [];
  for (let i = 0; i < 3; i++) {
    if (i > 0) await world.update(pages[i - 1], { active: false });
    pages.push(await world.open({ active: true, megabytes: 50 }));
    await world.advance(10 * SECOND);
  }
  await world.advance(39 * SECOND);
  expect(probes(world, ...pages)).toEqual([0, 0, 0]);
  await world.advance(2 * SECOND);
  expect(probes(world, ...pages)).toEqual([1, 1, 0]);
  await world.advance(30 * MINUTE);
  expect(probes(world, ...pages)).toEqual([1, 1, 0]);
});

test('a tab that was used is read as it is hidden', async () => {
  const world = await World.create();
  const page = await world.open({ active: true, flags: ['used'] });
  await world.update(page, { active: false });
  expect(probes(world, page)).toEqual([1]);
});

test.each([{ tabBudgetMB: 5000 }, { freeze: true }])('with %j, a tab is read once it has settled', async (settings) => {
  const world = await World.create(settings);
  const page = await world.open();
  await world.advance(2 * SECOND);
  expect(probes(world, page)).toEqual([1]);
});

test.each([{ discardAfterMinutes: 0.1 }, { keepFreeMB: 5000, protectRecentMinutes: 0 }])(
  'with %j, a tab that has not been read yet is read before it goes',
  async (settings) => {
    const world = await World.create(settings);
    const [idle, pdf, hung] = [await world.open(), await world.open(), await world.open()];
    world.pages.of(pdf).flags = ['pdf'];
    world.pages.of(hung).isHung = true;
    await world.advance(20 * SECOND);
    expect([world.discarded, world.reasons(pdf), world.reasons(hung)]).toEqual([[idle], ['pdf'], ['unknown']]);
  },
);
