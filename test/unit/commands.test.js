import { expect, test, vi } from 'vitest';
import { commandRunner } from '../../src/commands/commands';
import { World } from '../support/world.js';

test('"Always keep this site" in incognito keeps the tab, says so, and writes nothing to disk', async () => {
  const world = await World.create();
  const page = await world.open({ incognito: true, url: 'https://secret.test/' });
  const settings = { update: vi.fn() };
  const notice = await commandRunner(world.graph, world.discards, settings)('keep-site', page);
  await world.model.save();
  expect([notice, world.reasons(page)]).toEqual([{ kind: 'kept-in-incognito' }, ['kept-tab']]);
  expect([settings.update.mock.calls, page.id in world.areas.local.items]).toEqual([[], false]);
});

test('"Discard this tab" takes every selected tab, pinned or not, but none with work', async () => {
  const world = await World.create();
  const selected = [
    await world.open({ active: true }),
    await world.open({ pinned: true }),
    await world.open({ flags: ['unsaved-input'] }),
  ];
  await world.open();
  const run = commandRunner(world.graph, world.discards, {}, async () => selected.map(({ tabId }) => tabId));
  const notice = await world.finish(run('discard-tab', selected[0]));
  expect([world.discarded, notice.outcome]).toEqual([
    [selected[1], selected[0]],
    { discarded: 2, skipped: 1, holdingWork: 1, inDoubt: [] },
  ]);
});
