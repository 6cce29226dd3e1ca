import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { fold } from '../../src/cli/record/findings/fold';
import { locate } from '../../src/cli/record/findings/places';
import { withoutSecrets } from '../../src/cli/record/findings/secrets';
import { sourcesFrom } from '../../src/cli/record/findings/sources';
import { GivenMaps } from '../../src/cli/record/given-maps';
import { callsInTrace } from '../../src/cli/record/stacks';
import { keysAmong } from '../../src/profile/formats/json-keys';
import { SourceMap } from '../../src/profile/symbols/source-map';
import { commandIn } from '../support/command.js';

const PAGE = 'http://localhost:5173/orders';
const at = (url, line = 0, column = 0) => locate({ url, line, column }, PAGE);

test.each([
  ['http://localhost:5173/src/My%20App.vue?t=1', 'src/My App.vue:1', 'own'],
  ['webpack://shop/./src/cart.ts', 'src/cart.ts:1', 'own'],
  ['webpack-internal:///(app-pages-browser)/./app/page.tsx', 'app/page.tsx:1', 'own'],
  [pathToFileURL(resolve('src/a.js')).href, 'src/a.js:1', 'own'],
  ['http://localhost:5173/node_modules/.vite/deps/vue.js?v=1', 'node_modules/.vite/deps/vue.js:1', 'library'],
  ['http://localhost:5173/@fs/home/a/node_modules/b/c.js', 'node_modules/b/c.js:1', 'library'],
  ['http://localhost:5173/@vite/client', '@vite/client:1', 'library'],
  ['https://cdn.example/tag.js?key=secret', 'https://cdn.example/tag.js:1', 'unsure'],
])('%s is %s', (url, text, author) => expect(at(url)).toMatchObject({ text, author }));

describe('a source map', () => {
  const mapOf = (fields) => new SourceMap(JSON.stringify({ version: 3, names: [], ...fields }), 'map');
  const sourcesWith = (map) => sourcesFrom(() => ({ url: 'app.js', map, startLine: 0, startColumn: 0 }), PAGE);

  test('marks what it ignores as a library, and does not answer for code far beyond its last mapping', () => {
    const { locate } = sourcesWith(mapOf({ sources: ['vendor/a.js'], mappings: 'AAAA', ignoreList: [0] }));
    expect(locate({ line: 0, column: 5 })).toMatchObject({ text: 'vendor/a.js:1', author: 'library' });
    expect(locate({ line: 0, column: 5000 })).toBeUndefined();
  });

  test('that maps every character still gives whole names', () => {
    const map = mapOf({
      sources: ['a.js'],
      sourcesContent: ['function onResize() {}'],
      mappings: `AAAA${',CAAC'.repeat(21)}`,
    });
    expect(sourcesWith(map).nameOf({ name: 'onRes', line: 0, column: 17 })).toBe('onResize');
  });
});

test('a stack goes back through a timer, but not to whoever set off an observer', () => {
  const task = (functionName, description, parent) => ({ description, parent, callFrames: [{ functionName }] });
  const trace = task('add', undefined, task('onChange', 'setTimeout', task('close', 'childList')));
  expect(callsInTrace(trace).map(({ name }) => name)).toEqual(['add', 'onChange']);
});

describe('folding', () => {
  const own = (line, column) => at('/src/a.js', line - 1, column);
  const IN_LIBRARY = at('/node_modules/charts/a.js');
  const DEFAULTS = { kind: 'collection', path: [], callers: [], flows: [], perRepeat: 1, share: 1 };
  /** Each share is `[bytes, ...holders]`. It gives each leak as its name and those of its symptoms. */
  function folded(findings, { shares = [], holdings = [], allow = [] } = {}) {
    const whole = findings.map((finding, number) => ({
      ...DEFAULTS,
      number,
      heapBytesPerRepeat: 0,
      outsideBytesPerRepeat: 0,
      wasSeen: Boolean(finding.origin),
      isOnDetached: false,
      ...finding,
    }));
    const retention = { shares: shares.map(([bytes, ...holders]) => ({ bytes, holders })), holdings, parts: [] };
    return fold(whole, retention, 1, allow).leaks.map((leak) =>
      [leak, ...leak.symptoms].map(({ name }) => name).join('+'),
    );
  }

  test('two mistakes that keep the same things alive stay two, and the heavier comes first', () => {
    const findings = [
      { name: 'a', origin: own(1) },
      { name: 'b', origin: own(2) },
    ];
    expect(
      folded(findings, {
        shares: [
          [900, 0, 1],
          [10, 1],
        ],
      }),
    ).toEqual(['b', 'a']);
  });

  test('a listener on an element that another leak holds is its symptom, whoever added it', () => {
    const findings = [
      { name: 'key', kind: 'listener', origin: own(1), isOnDetached: true },
      { name: 'watch', origin: own(2) },
    ];
    expect(folded(findings, { holdings: [[1, 0]] })).toEqual(['watch+key']);
  });

  test('what has no origin joins only a leak that keeps the same things', () => {
    const findings = [{ name: 'a', origin: own(1) }, { name: 'b' }, { name: 'c' }];
    expect(
      folded(findings, {
        shares: [
          [900, 0, 1],
          [10, 2],
        ],
      }),
    ).toEqual(['a+b', 'c']);
  });

  test("a later use of a library's object that was never destroyed is no second mistake", () => {
    const made = { name: 'resize', kind: 'listener', origin: own(1), where: IN_LIBRARY };
    expect(folded([{ name: 'drawn', origin: own(2), where: IN_LIBRARY }, made], { shares: [[900, 0, 1]] })).toEqual([
      'resize+drawn',
    ]);
  });

  test('allowing a leak allows its symptoms, but not what the same call leaks through another library', () => {
    const findings = [
      { name: 'ping', kind: 'listener', origin: own(1), where: at('/node_modules/vendor/a.js') },
      { name: 'queue', origin: own(1), where: at('/node_modules/vendor/b.js') },
      { name: 'rows', origin: own(1), where: IN_LIBRARY },
    ];
    const left = [/ping/, /charts/, /src\/a/].map((pattern) => folded(findings, { allow: [pattern] }));
    expect(left).toEqual([['rows'], ['ping+queue'], []]);
  });

  test('two calls on a line are one leak, and allowing one does not hide the other', () => {
    const findings = [
      { name: 'a', origin: own(1, 0) },
      { name: 'vendor', origin: own(1, 20) },
    ];
    expect([folded(findings), folded(findings, { allow: [/^a$/g] })]).toEqual([['a+vendor'], ['vendor']]);
  });
});

test.each([
  ['http://ann:p@ss@shop.example/a?token=1#access=2', 'http://shop.example/a'],
  ['http://shop.example?mail=a@b.example#/orders?key=1', 'http://shop.example#/orders'],
  ['https://shop.example:8080/a.js?key=1:12:3', 'https://shop.example:8080/a.js:12:3'],
  ["Failed to fetch 'wss://shop.example/live?key=1' twice", "Failed to fetch 'wss://shop.example/live' twice"],
])('a report keeps the secrets of %s to itself', (text, kept) => expect(withoutSecrets(text)).toBe(kept));

test("another host's script does not get the map of one with the same name", async () => {
  const map = JSON.stringify({ version: 3, names: [], sources: ['cart.ts'], mappings: 'AAAA' });
  const maps = await GivenMaps.open([commandIn({ 'main.js': 'a'.repeat(1000), 'main.js.map': map }).path()]);
  expect(await maps.mapFor('https://vendor.example/main.js', 9000)).toBeUndefined();
  expect(await maps.mapFor('https://cdn.example/main.js', 1000)).toBeDefined();
});

test("another program's report.json is neither replaced nor taken for a recording", async () => {
  const { run } = commandIn({ 'report.json': '{"version":1,"suites":[]}' });
  expect((await run('record', 'localhost:1', '--out', '.')).stderr).toContain('report.json that the recording would');
  expect((await run('report', 'report.json')).stderr).not.toContain('headroom record');
});

test.each(['utf8', 'utf16le'])('the keys of JSON in %s are found without parsing it', (encoding) => {
  const bytes = Buffer.from('\ufeff{"a":"\\"b\\": \u2222","c":{"d":{"e":1}},"f":[{"g":1}]}', encoding);
  expect([...keysAmong(bytes, ['a', 'b', 'c.d', 'e', 'c.e', 'f'])]).toEqual(['a', 'c.d', 'f']);
});

test.each([
  ['{"version":2}', 'takes a newer Headroom'],
  ['{"version":1,"url":"a"}', 'leaks is missing'],
  ['{"version":1,', 'cannot be read as a report'],
])('a saved report %s is refused', async (content, reason) => {
  const result = await commandIn({ 'report.json': content }).run('report', '.');
  expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(reason) });
});
