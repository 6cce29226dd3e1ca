import { describe, expect, test, vi } from 'vitest';
import { DayOldPolicy } from '../../docs/examples/day-old-policy';
import { ChangedPages } from '../../src/graph/changed-pages';
import { TaskRunner } from '../../src/lifecycle/task-runner';
import { holdUpdate } from '../../src/lifecycle/update-hold';
import { decidingRule } from '../../src/policies/protections/work-verdict';
import { DAY, HOUR, MINUTE, NEVER, SECOND } from '../../src/time/clock';
import { World } from '../support/world.js';

async function usedPage(settings, behaviour) {
  const world = await World.create(settings);
  const page = await world.open({ flags: ['used'] });
  return { world, page, document: Object.assign(world.pages.of(page), behaviour) };
}

test('only a used page is asked, once, and only when all else allows', async () => {
  const { world, page, document } = await usedPage();
  const [unused, draft] = [await world.open(), await world.open({ flags: ['used', 'unsaved-input'] })];
  const documents = [document, world.pages.of(unused), world.pages.of(draft)];
  await world.advance(DAY);
  expect([world.discarded, documents.map(({ asks }) => asks)]).toEqual([
    [page, unused],
    [1, 0, 0],
  ]);
});

test('work that the page has not reported yet is found just before the discard', async () => {
  const { world, page } = await usedPage();
  await world.advance(HOUR - SECOND);
  world.pages.of(page).flags = ['used', 'upload'];
  await world.advance(HOUR);
  expect([page.discarded, world.reasons(page), page.autoDiscardable]).toEqual([false, ['upload'], false]);
});

test('a page that objects is asked ever more rarely, across worker stops, and goes once it agrees', async () => {
  const askedAt = [];
  const { world, document } = await usedPage({}, { objects: true, onAsked: () => askedAt.push(world.time / HOUR) });
  await world.advance(3 * HOUR);
  await world.startWorker();
  await world.advance(6 * HOUR);
  expect([askedAt, world.discarded]).toEqual([[1, 2, 4, 8], []]);
  document.objects = false;
  await world.advance(8 * HOUR);
  expect(world.discarded).toHaveLength(1);
});

test('a tab that is activated while its page is being asked stays', async () => {
  const { world, page } = await usedPage({}, { onAsked: () => world.browser.activate(page.tabId) });
  await world.advance(2 * HOUR);
  expect(page).toMatchObject({ active: true, discarded: false, discardCause: null });
});

test('a used page that hangs is kept, and is then left alone', async () => {
  const { world, page, document } = await usedPage({ discardAfterMinutes: 1 });
  await world.measure(page, 50);
  await world.advance(2 * SECOND);
  document.isHung = true;
  await world.advance(HOUR);
  expect([page.discarded, world.reasons(page), document.asks]).toEqual([false, ['unknown'], 0]);
  expect((await world.decide()) - world.time).toBeGreaterThan(MINUTE);
});

test('a page that is frozen after a press is in doubt, and one that objected before stays', async () => {
  const world = await World.create();
  const pages = [
    await world.open({ flags: ['asleep'] }),
    await world.open({ tally: { presses: 1 } }),
    await world.open({ flags: ['used', 'leave-warning'] }),
  ];
  for (const page of pages) await world.update(page, { frozen: true });
  await world.advance(2 * HOUR);
  expect([world.discarded, world.reasons(pages[1])]).toEqual([[pages[0]], ['maybe-unsaved']]);
  await world.advance(DAY);
  expect(world.discarded).toEqual(pages.slice(0, 2));
});

test('a page that objects is not asked again while nothing would take it', async () => {
  const { world, document } = await usedPage({}, { objects: true });
  await world.advance(HOUR + SECOND);
  world.set({ discardAfterMinutes: 0 });
  await world.advance(DAY);
  expect(document.asks).toBe(1);
});

test.each([
  ['download', HOUR / 2],
  ['wake-lock', 2 * HOUR],
  ['playing-media', 4 * HOUR],
  ['upload', 12 * HOUR],
])('%s lapses in a frozen page, and so does its shield', async (flag, longest) => {
  const world = await World.create({ discardAfterMinutes: 0 });
  const page = await world.open({ flags: [flag] });
  await world.update(page, { frozen: true });
  await world.advance(longest - MINUTE);
  expect([world.reasons(page), page.autoDiscardable]).toEqual([[flag], false]);
  await world.advance(2 * MINUTE);
  expect([world.reasons(page), page.autoDiscardable]).toEqual([[], true]);
});

test('an opener is kept for an hour after the page that it opened was last entered or left', async () => {
  const world = await World.create({ discardAfterMinutes: 1 });
  const opener = await world.open();
  await world.open({ flags: ['has-opener'], openerTabId: opener.tabId, active: true });
  await world.advance(HOUR - MINUTE);
  expect(world.reasons(opener)).toEqual(['opener']);
  await world.advance(2 * MINUTE);
  expect(opener.discarded).toBe(true);
});

test('a policy that throws is run again, with the pages that it had not finished', async () => {
  const world = await World.create({ discardAfterMinutes: 0 });
  const pages = [await world.open(), await world.open()];
  const changed = new ChangedPages(world.context);
  const seen = [];
  const run = async () => {
    for (const page of changed.take()) if (seen.push(page) === 1) throw new Error('Once');
    return NEVER;
  };
  const runner = new TaskRunner([{ run }], world.clock, () => {});
  expect([await runner.run(), await runner.run(), seen]).toEqual([
    world.time + 30 * SECOND,
    NEVER,
    [pages[0], ...pages],
  ]);
});

test.each([
  [HOUR, HOUR],
  [NEVER, DAY],
])('with text held for %d ms, an update is put off for %d ms', async (heldFor, holdsFor) => {
  const world = await World.create();
  let userSeenAt;
  holdUpdate(
    world.clock,
    () => world.time < heldFor,
    () => {
      userSeenAt = world.time;
    },
  );
  await world.advance(2 * DAY);
  expect(userSeenAt).toBe(holdsFor - 20 * SECOND);
});

test('the log keeps no query, and no word of a title that repeats one', async () => {
  const world = await World.create();
  await world.open({ url: 'https://a.test/find?q=Red+pears#x', title: 'red pears - Search' });
  await world.open({ url: 'https://b.test/watch?v=a1b2c3', title: 'Pruning' });
  await world.advance(2 * HOUR);
  expect(world.log.list()).toMatchObject([
    { url: 'https://b.test/watch', title: 'Pruning' },
    { url: 'https://a.test/find', title: '… - Search' },
  ]);
});

test('the cause and the typed text survive a worker that stops as it discards', async () => {
  const typed = [{ label: 'Note', text: 'milk' }];
  const { world, page } = await usedPage({}, { typed });
  const stopped = new Promise((resolve) => {
    world.onDiscard = () => new Promise(() => resolve(world.browser.discard(page.tabId)));
  });
  world.time += HOUR;
  void world.runner.run();
  await stopped;
  await world.startWorker({ flush: false });
  const recalled = world.graph.nodeById(page.id);
  expect([world.log.list()[0].cause, world.typedText.of(recalled)]).toEqual(['timer', typed]);
});

test('typed text is bounded, and never taken from incognito', async () => {
  const world = await World.create();
  world.pages.defaults.typed = [{ label: '', text: 'x'.repeat(300_000) }];
  const pages = [await world.open({ flags: ['used'], incognito: true })];
  for (let i = 0; i < 12; i++) pages.push(await world.open({ flags: ['used'] }));
  await world.advance(2 * HOUR);
  const held = pages.map((page) => world.typedText.of(page)[0]?.text.length ?? 0);
  expect(held).toEqual([0, 0, 0, ...Array(10).fill(100_000)]);
});

test('the user can force past work, but not past a navigation that has not committed', async () => {
  const { world, page } = await usedPage({}, { objects: true });
  const leaving = await world.open({ pendingUrl: 'https://next.test/' });
  const discard = (target, force) => world.finish(world.discards.one(target, force));
  expect([await discard(page, false), await discard(page, true), await discard(leaving, true)]).toEqual([
    { discarded: false, reasons: ['leave-warning'], canForce: true },
    { discarded: true, reasons: [], canForce: false },
    { discarded: false, reasons: ['not-committed'], canForce: false },
  ]);
});

test('a long batch of timer discards lets shielding and low memory in between', async () => {
  const world = await World.create({ keepFreeMB: 1000, protectRecentMinutes: 0 });
  for (let i = 0; i < 30; i++) await world.open({ megabytes: 30 });
  world.time += HOUR;
  const [draft, heavy] = [await world.open(), await world.open({ megabytes: 2000 })];
  world.onDiscard = vi.fn(async () => {
    world.time += SECOND;
    if (world.discarded.length !== 2) return;
    world.say(draft, ['unsaved-input']);
    world.availableMB = () => (heavy.discarded ? 2000 : 100);
  });
  for (let run = 0; run < 4; run++) await world.decide();
  expect([draft.autoDiscardable, heavy.discarded, world.discarded.length < 10]).toEqual([false, true, true]);
});

test('while the settings cannot be read, every tab is kept and says why', async () => {
  const world = await World.create({ protectRecentMinutes: 0 });
  const page = await world.open({ megabytes: 100 });
  Object.assign(world, { settingsProblem: 'IO error', availableMB: () => 1 });
  await world.advance(2 * HOUR);
  expect([world.discarded, world.reasons(page)]).toEqual([[], ['settings-unread']]);
});

test("the docs' example policy takes a day-old tab, and rests although another is pinned", async () => {
  const world = await World.create({ discardAfterMinutes: 0 });
  world.morePolicies = ({ context, eligibility, discarder }) => [new DayOldPolicy(context, eligibility, discarder)];
  await world.startWorker();
  const [, page] = [await world.open({ pinned: true }), await world.open()];
  await world.advance(2 * DAY);
  expect([world.discarded, await world.decide()]).toEqual([[page], NEVER]);
});

describe('text that is only in doubt because it would be held', () => {
  const RELIES = ['used', 'maybe-unsaved', 'relies-on-net'];
  const needed = (letters) => [{ label: '', text: 'x'.repeat(letters), isNeeded: true }];

  async function openInDoubt(world, letters) {
    const page = await world.open({ flags: RELIES });
    world.pages.of(page).typed = needed(letters);
    return page;
  }
  const fateOf = (world, page) => (page.discarded ? 'discarded' : decidingRule(page, world.context));

  test('keeps its tab if it cannot be stored', async () => {
    const world = await World.create();
    const page = await openInDoubt(world, 50);
    world.areas.session.set = () => Promise.reject(new Error('Quota exceeded'));
    await world.advance(48 * HOUR);
    expect([fateOf(world, page), world.pages.of(page).asks]).toEqual(['not-held', 1]);
  });

  test('keeps its tab if the net is full, and pushes out no text that a discard relied on', async () => {
    const world = await World.create();
    const pages = [];
    for (let i = 0; i < 11; i++) {
      pages.push(await openInDoubt(world, 99_000));
      await world.advance(25 * HOUR);
    }
    expect(pages.map((page) => fateOf(world, page))).toEqual([...Array(10).fill('discarded'), 'not-held']);
    expect(world.typedText.of(pages[0])[0].text).toHaveLength(99_000);
  });
});

test.each([
  ['while it is hidden', MINUTE, false],
  ['just as it is hidden', 0, true],
])('a sound that begins %s', async (_, after, isDiscarded) => {
  const world = await World.create();
  const page = await world.open({ active: true });
  await world.advance(MINUTE);
  await world.update(page, { active: false });
  await world.advance(after);
  for (const audible of [true, false]) await world.update(page, { audible });
  await world.advance(3 * HOUR);
  expect(page.discarded).toBe(isDiscarded);
});

test('two discards of one page at once make one, and it is credited', async () => {
  const { world, page } = await usedPage();
  await world.finish(Promise.all([world.discards.one(page, false), world.discards.one(page, false)]));
  expect([world.discarded, world.log.list().map(({ cause }) => cause)]).toEqual([[page], ['manual']]);
});

describe('`keepRecentTabs`', () => {
  async function withTabsSeen(count, settings) {
    const world = await World.create({ keepRecentTabs: 2, ...settings });
    const pages = [];
    for (let i = 0; i <= count; i++) {
      pages.push(await world.open());
      await world.activate(pages[i]);
      await world.advance(MINUTE);
    }
    return { world, pages };
  }

  test('spares the tabs last seen, across a new worker, and not links that were only opened', async () => {
    const { world, pages } = await withTabsSeen(3);
    const link = await world.open();
    await world.startWorker();
    await world.advance(DAY);
    expect(world.discarded.map(({ id }) => id)).toEqual([pages[0].id, link.id]);
    world.set({ keepRecentTabs: 0 });
    await world.advance(SECOND);
    expect(world.discarded).toHaveLength(4);
  });

  test('does not hold against low memory', async () => {
    const { world, pages } = await withTabsSeen(1, { protectRecentMinutes: 0 });
    expect([world.reasons(pages[0]), world.reasons(pages[0], 'pressure')]).toEqual([['recent-tab'], []]);
  });
});

describe('`unloadBackgroundTabs`', () => {
  async function openedBehind(fields) {
    const world = await World.create({ unloadBackgroundTabs: true, discardAfterMinutes: 0 });
    const page = await world.open(fields);
    world.unloadedLinks.noteBackgroundTab(page);
    return { world, page };
  }

  test('waits for the page to load', async () => {
    const { world, page } = await openedBehind({ status: 'loading' });
    await world.advance(10 * SECOND);
    expect(page.discarded).toBe(false);
    await world.update(page, { status: 'complete' });
    await world.advance(2 * SECOND);
    expect(page.discardCause).toBe('background');
  });

  test.each([
    ['Headroom is paused', (world) => world.model.pauseUntil(NEVER)],
    ['it has been turned off', (world) => world.set({ unloadBackgroundTabs: false })],
    ['the site is kept', (world) => world.set({ keepSites: ['*'] })],
    ['the user has looked at the tab', (world, page) => world.activate(page)],
  ])('does nothing if %s', async (_, change) => {
    const { world, page } = await openedBehind();
    await change(world, page);
    await world.activate(await world.open());
    await world.advance(HOUR);
    expect(world.discarded).toEqual([]);
  });
});
