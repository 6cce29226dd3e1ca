import { expect, test } from 'vitest';
import { writePprof } from '../../src/profile/formats/pprof-writer';
import { openFile } from '../../src/profile/open-file';
import { IN_USE_SPACE, ProfileBuilder } from '../../src/profile/profile';
import { analyse, sourceOf, top } from '../support/analyse.js';

/** A stored live profile of pages, each `[identity, title, bytes]`. */
function live(minute, ...pages) {
  const builder = new ProfileBuilder([IN_USE_SPACE]);
  for (const [identity, title, bytes] of pages) {
    const url = `https://a.example/${title}`;
    const stack = [
      builder.frame('JS heap'),
      builder.frame(`frame ${url}`, { identity: identity && `${identity}-main` }),
      builder.frame(`page ${title}`, { file: url, identity }),
      builder.frame('site a.example'),
    ];
    builder.add(stack, [bytes]);
  }
  return writePprof(builder.profile, 1.8e12 + minute * 60_000);
}
const against = (base) => ({ base: sourceOf('base', base) });

test('rows of equal flat size are ordered by cum', async () => {
  const rows = await top(await live(0, ['1', 'A', 10], ['2', 'Z', 90]));
  expect(rows.filter((row) => /^(site|page)/.test(row))).toEqual([
    'site a.example 0 100',
    'page Z 0 90',
    'page A 0 10',
  ]);
});

test('a comparison of live profiles opens on the pages that grew most', async () => {
  const before = await live(0, ['1', 'A', 100], ['2', 'B', 900], ['3', 'Z', 100]);
  const after = await live(1, ['1', 'A', 150], ['2', 'B', 100], ['3', 'Z', 400]);
  expect((await top(after, against(before))).slice(0, 3)).toEqual(['page Z 0 300', 'page A 0 50', 'JS heap -450 -450']);
});

test('a page whose title and route have changed is one row, under its newer name', async () => {
  const [before, after] = [await live(0, ['1', 'Inbox', 59]), await live(1, ['1', 'Sent', 60])];
  const rows = ['page Sent 0 1', 'JS heap 1 1', 'frame https://a.example/Sent 0 1', 'site a.example 0 1'];
  expect(await top(after, against(before))).toEqual(rows);
  expect(await top(after, { ...against(before), focus: 'Sent' })).toEqual(rows);
  expect((await analyse(after, against(before))).total).toBe(1);
  expect(await top(before, against(after))).toContain('page Sent 0 -1');
});

test('pages of one title keep their own identities in a file', async () => {
  const { profile } = await openFile(new Blob([await live(0, ['1', 'A', 5], ['2', 'A', 6])]));
  expect(profile.frames.filter(({ name }) => name === 'page A').map(({ identity }) => identity)).toEqual(['1', '2']);
});

test('a profile without identities is matched by name', async () => {
  const { total, report } = await analyse(await live(1, ['1', 'A', 60]), against(await live(0, [undefined, 'A', 59])));
  expect([total, report.rows[0]]).toMatchObject([1, { name: 'page A', cum: 1 }]);
});
