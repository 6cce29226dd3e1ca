import fc from 'fast-check';
import { gunzipSync, strFromU8 } from 'fflate';
import { expect, test } from 'vitest';
import { frameSampleSchema } from '../../src/memory/frame-sample';
import { writeTrace } from '../../src/memory/trace-writer';
import { writePprof } from '../../src/profile/formats/pprof-writer';
import { IN_USE_SPACE, ProfileBuilder } from '../../src/profile/profile';
import { cleanEarlierProfile } from '../../src/services/live/earlier-profiles';
import { liveProfile } from '../../src/services/live/live-profile';
import { fitForDisk } from '../../src/storage/fit-for-disk';
import { HOUR } from '../../src/time/clock';
import { tabsAsCsv } from '../../src/ui/dashboard/tabs-csv';
import { World } from '../support/world.js';

const textOf = (pprof) => strFromU8(gunzipSync(pprof));

test.each([
  ['https://a.test/news/1?utm_source=feed&id=7', 'Harbour news', 'https://a.test/news/1', 'Harbour news'],
  ['https://a.test/wiki/Caf%C3%A9#top', 'Café', 'https://a.test/wiki/Caf%C3%A9', 'Café'],
  ['https://a.test/?hl=en', 'Garden centre', 'https://a.test/', 'Garden centre'],
  ['https://a.test/@ada/1', 'Why? Because #1', 'https://a.test/@ada/1', 'Why? Because #1'],
  ['https://ada:pw@a.test:81/x', 'Router', 'https://a.test:81/x', 'Router'],
  ['https://a.test/?q=go', 'Go - Search', 'https://a.test/', '… - Search'],
  ['https://a.test/#inbox', 'Inbox (3) - Mail', 'https://a.test/', 'Inbox (3) - Mail'],
  ['https://a.test/#/getting-started/2', 'Getting started', 'https://a.test/', 'Getting started'],
  ['https://a.test/#plum', 'plum - Notes', 'https://a.test/', '… - Notes'],
  ['https://a.test/#search/plum+kettle', 'Search: “Plum kettle”', 'https://a.test/', 'Search: “…”'],
  ['https://a.test/?page=2&utm_medium=app', '2 apple trees in an app', 'https://a.test/', '2 apple trees in an app'],
  ['https://a.test/?q=app&utm_term=trees', 'apple trees', 'https://a.test/', 'apple …'],
  ['https://a.test/?q=42&page=2', '42 - Search, page 2', 'https://a.test/', '… - Search, page 2'],
  ['https://a.test/?order=AB12345', 'Order AB12345', 'https://a.test/', 'Order …'],
  ['https://a.test/?q=sw1a+1aa', 'SW1A1AA - Postcode', 'https://a.test/', '… - Postcode'],
  ['https://a.test/?q=5551234567', 'Who is 555 123-4567', 'https://a.test/', 'Who is …-…'],
  ['https://a.test/?q=سلة', 'نتائج لسلة', 'https://a.test/', 'نتائج ل…'],
  ['https://a.test/?pin=4711', 'Parcel 4711', 'https://a.test/', 'Parcel …'],
  ['https://a.test/?q=%E6%A2%A8+plum', '梨とplumの検索', 'https://a.test/', '…と…の検索'],
  ['https://a.test/?q=%EF%BD%B6%EF%BD%B7', 'カキの検索 - Shop', 'https://a.test/', '… - Shop'],
  ['https://a.test/?q=plum%20tart', 'Find plum%20tart', 'https://a.test/', 'Find …%…'],
  ['https://a.test/?off=100%', 'Sale', 'https://a.test/', 'Sale'],
  ['https://a.test/?q=creme+brulee', 'Crème Brûlée', 'https://a.test/', ''],
  ['https://a.test/?q=%97%9C', '梨 - 検索 - Shop', 'https://a.test/', '… - … - Shop'],
  ['https://a.test/next', 'a.test/first?token=1', 'https://a.test/next', ''],
  ['chrome://settings/?search=camera', 'Settings', 'chrome://settings/', 'Settings'],
  ['about:blank#x', 'about:blank#x', 'about:blank', ''],
  ['blob:https://a.test/1234', 'Preview', 'blob:https://a.test', ''],
  ['not an address', 'Title', '', ''],
])('%s, called %s', (url, title, fitUrl, fitTitle) => {
  expect(fitForDisk({ url, title })).toEqual({ url: fitUrl, title: fitTitle });
});

const PLACES = [
  (marker) => `https://${marker}@a.test/`,
  (marker) => `https://ada:${marker}@a.test/`,
  (marker) => `https://a.test/cart;session=${marker}/1`,
  (marker) => `https://a.test/search/${marker}`,
  (marker) => `https://a.test/via/https://ada:${marker}@b.test/`,
  (marker) => `https://a.test/?q=${marker}&page=2`,
  (marker) => `https://a.test/?${marker}`,
  (marker) => `https://a.test/?next=${encodeURIComponent(`/?q=${marker}`)}`,
  (marker) => `https://a.test/?f=%7B%22q%22:%22${marker}%22%7D`,
  (marker) => `https://a.test/#${marker}`,
  (marker) => `https://a.test/#/find/${marker}/2`,
  (marker) => `https://a.test/#!a=1&q=${marker}`,
  (marker) => `file:///notes.html?${marker}`,
  (marker) => `data:text/html,<p>${marker}`,
  (marker) => `blob:https://a.test/${marker}`,
  (marker) => `about:blank#${marker}`,
  (marker) => `javascript:'${marker}'`,
  (marker) => `view-source:https://ada:${marker}@a.test/`,
];

/** All that is stored or exported of a page with this address and title, and a frame and a worker at that address. */
async function everythingWritten(url, title) {
  const world = await World.create();
  const page = await world.open({ url, title });
  world.browser.addFrame(page.tabId, 7);
  world.browser.framesByTab.get(page.tabId)[1].url = url;
  await world.update(page, {});
  const sample = Object.fromEntries(Object.keys(frameSampleSchema.entries).map((name) => [name, 1000]));
  for (const frame of page.frames)
    world.graph.set(frame, { sample: { ...sample, workers: [{ kind: 'shared', key: 1, url }] } });
  const dump = await world.model.dumps.dump('light');
  const profile = textOf(await writePprof(liveProfile(world.graph, dump), 0));
  const csv = tabsAsCsv([{ ...page, keptBecause: [], notFrozenBecause: [], dueAt: null }]);
  world.log.fail(page, new Error(`Cannot access contents of url "${new URL(url)}".`));
  await world.finish(world.discards.one(page, true));
  await world.advance(HOUR);
  await world.model.save();
  expect([world.log.list().length, profile.includes('frame ')]).toEqual([2, true]);
  return profile + csv + JSON.stringify([writeTrace(dump, 0), world.areas.local.items]);
}

test('an exported table leaves out incognito tabs', () => {
  const tab = (title, incognito) => ({
    title,
    incognito,
    url: `https://${title}.test/`,
    keptBecause: [],
    notFrozenBecause: [],
  });
  const csv = tabsAsCsv([tab('harbour', false), tab('orchard', true)]);
  expect([csv.includes('harbour'), csv.includes('orchard')]).toEqual([true, false]);
});

test('a marker in any part of an address, and repeated in the title, reaches no disk and no export', async () => {
  const markers = fc.oneof(
    fc.stringMatching(/^zq[a-z\d]{4,12}$/),
    fc.stringMatching(/^[梨園潮港]{1,3}$/),
    fc.constant('żółć'),
  );
  const isNowhere = async (place, marker) => {
    const written = await everythingWritten(place(encodeURIComponent(marker)), `${marker} - Results`);
    return ![marker, encodeURIComponent(marker)].some((form) => written.includes(form));
  };
  for (const place of PLACES)
    await fc.assert(fc.asyncProperty(fc.constant(place), markers, isNowhere), { seed: 1, numRuns: 6 });
});

test("an earlier release's log is cleaned on disk as it is read", async () => {
  const world = await World.create();
  const entry = { pageId: 'page:1', count: 1, at: 1, cause: 'timer', expectedBytes: 1, returnedAt: null, error: null };
  const plain = { ...entry, url: 'https://a.test/p', title: 'Page', rule: 'drag' };
  const secrets = [
    { ...entry, url: 'https://ada:zqword@a.test/', title: 'Router' },
    { ...entry, url: 'data:text/html,zqword', title: 'zqword' },
  ];
  world.areas.local.items.log = { version: 1, data: [plain, ...secrets] };
  await world.startWorker();
  await world.model.save();
  expect(world.areas.local.items.log.data).toEqual([
    plain,
    { ...entry, url: 'https://a.test/', title: 'Router' },
    { ...entry, url: 'data:', title: '' },
  ]);
});

test("an earlier release's profile and dump lose their secrets, and nothing else", async () => {
  const builder = new ProfileBuilder([IN_USE_SPACE]);
  const [withLogin, preview] = ['https://ada:zqword@a.test/p', 'data:text/html,zqword'];
  const stacks = [
    [
      [`frame ${preview}`],
      [`worker ${withLogin}`],
      ['page Router', { file: withLogin, identity: 'page:1 a.test' }],
      ['site a.test'],
    ],
    [[`page ${preview}`, { file: preview, identity: `page:2 ${preview}` }], [`site ${preview}`]],
  ];
  for (const stack of stacks)
    builder.add(
      stack.map((frame) => builder.frame(...frame)),
      [5],
    );
  const traceEvents = [{ allocators: { 'workers/worker:shared:7:https:..a.test:https:..a.test.w.js?zqword/base': 1 } }];
  const clean = await cleanEarlierProfile({ at: 1, pprof: await writePprof(builder.profile, 1), traceEvents });
  expect(textOf(clean.pprof) + JSON.stringify(clean.traceEvents)).not.toContain('zqword');
  for (const kept of ['page Router', 'https://a.test/p', 'page:1 a.test', 'frame data:'])
    expect(textOf(clean.pprof)).toContain(kept);
  expect(Object.keys(clean.traceEvents[0].allocators)[0]).toMatch(/^workers\/worker:shared:7:-?\d+\/base$/);
});
