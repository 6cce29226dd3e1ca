import { expect, test } from 'vitest';
import { inEnglish } from '../../src/messages/message';
import { givesNames } from '../../src/profile/symbols/program-signature';
import { analyse, sourceOf } from '../support/analyse.js';
import { appProfile } from '../support/elf.js';
import { heapProfileOf, minify, SHOP } from '../support/minified.js';

const { code, map } = minify(SHOP);
const profile = heapProfileOf(code);
const FUNCTIONS = ['declared', 'arrow', 'expression', 'waiting', 'waitingArrow', 'refill'];
const changed = (changes) => JSON.stringify({ ...JSON.parse(map), ...changes });
const namesWith = async (programs, options) =>
  (await analyse(profile, { programs, ...options })).report.rows.map(({ name }) => name);

test('minified functions get their own names, and a nameless one does not take that of its parameter', async () => {
  expect(await namesWith({})).not.toContain('declared');
  const names = await namesWith({ 'app.min.js.map': map });
  expect(names).toEqual(expect.arrayContaining([...FUNCTIONS, 'Basket', 'callback', '(anonymous) shop.js:14:18']));
  expect(names).not.toContain('count');
});

test.each([
  ['without its sources', 'app.min.js.map', changed({ sourcesContent: undefined })],
  ['renamed', 'other.json', changed({ file: 'dist/app.min.js' })],
  ['guarded against being run', 'app.min.js.map', `)]}'\n${map}`],
  ['in UTF-16', 'app.min.js.MAP', Buffer.from(`\ufeff${map}`, 'utf16le')],
  ['in sections', 'app.min.js.map', `{"version":3,"sections":[{"offset":{"line":0,"column":0},"map":${map}}]}`],
])('a map works %s', async (_, name, content) => {
  expect(await givesNames(new File([content], name))).toBe(true);
  expect(await namesWith({ [name]: content })).toEqual(expect.arrayContaining(FUNCTIONS));
});

test('a script that V8 had freed is named from its code and its map together', async () => {
  const ended = minify(`const kept = (globalThis.kept = []);
    function remember(i) { kept.push(new Array(200).fill(i)); }
    const handle = (count) => { for (let i = 0; i < count; i++) remember(i); };
    handle(1000);`);
  // Whether V8 frees it in time varies, so this does to the profile what that would.
  const freed = heapProfileOf(ended.code).replace(
    /"url":"[^"]*app\.min\.js","lineNumber":\d+,"columnNumber":\d+/g,
    '"url":"","lineNumber":-1,"columnNumber":-1',
  );
  const [script, itsMap] = [{ 'app.min.js': ended.code }, { 'app.min.js.map': ended.map }];
  const { report, refusals } = await analyse(freed, { programs: { ...script, ...itsMap } });
  expect([report.rows.map(({ name }) => name), refusals]).toEqual([expect.arrayContaining(['remember', 'handle']), []]);
  const refusalOf = async (programs) => inEnglish((await analyse(freed, { programs })).refusals[0].text);
  expect(await refusalOf(itsMap)).toContain('Add the minified script');
  expect(await refusalOf(script)).toContain('with its source map');
});

test('a profile is not taken for a map', async () => {
  expect(await givesNames(new File([profile], 'app.json'))).toBe(false);
});

test('a base is named from the same map, and filters see the original file', async () => {
  const programs = { 'app.min.js.map': map };
  expect(await namesWith(programs, { base: sourceOf('base', profile) })).toEqual([]);
  expect(await namesWith(programs, { focus: 'src/shop' })).toContain('declared');
});

test.each([
  ['app.min.js.map', map.slice(0, 200), profile, 'is not a whole source map'],
  ['app.min.js.map', '{"version":3}', profile, 'is not a whole source map'],
  ['vendor.js.map', map, profile, /another script.*app\.min\.js/],
  ['app.min.js.map', changed({ mappings: '' }), profile, 'covers none of these functions'],
  ['app.min.js.map', map, appProfile(), 'has no positions in scripts'],
])('a map that cannot be used is refused, and the profile stays open: %#', async (name, content, opened, reason) => {
  const { refusals, report } = await analyse(opened, { programs: { [name]: content } });
  expect(refusals).toHaveLength(1);
  expect(inEnglish(refusals[0].text)).toMatch(reason);
  expect(report).toEqual((await analyse(opened)).report);
});
