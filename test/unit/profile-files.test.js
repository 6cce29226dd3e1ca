import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Problem } from '../../src/messages/message';
import { openFile } from '../../src/profile/open-file';
import { LIMITS } from '../../src/profile/profile';
import { analyse, top } from '../support/analyse.js';
import { randomPprof } from '../support/pprof.js';
import {
  GO_PROFILE,
  GPERFTOOLS_PROFILE,
  JAVA_PROFILE,
  MEMORY_TRACE,
  symbolisedWords,
  V8_PROFILE,
} from '../support/profile-files.js';

test.each([
  ['plain', V8_PROFILE],
  ['gzipped', gzipSync(V8_PROFILE)],
  ['in UTF-16', Buffer.from(`\ufeff${V8_PROFILE}`, 'utf16le')],
])('a V8 profile, %s, counts recursion once', async (_, content) => {
  expect(await top(content)).toEqual(['walk 300 340', 'load 50 50', '(anonymous) app.js:5:1 40 40', 'main 10 400']);
});

test('the table can be ordered by cum', async () => {
  expect((await top(V8_PROFILE, { byCum: true })).slice(0, 2)).toEqual(['main 10 400', 'walk 300 340']);
});

test('a gperftools profile is un-sampled, and named by module and offset', async () => {
  expect((await top(GPERFTOOLS_PROFILE.replaceAll('\n', '\r\n'))).slice(1)).toEqual([
    'app+0x1100 528909 528909',
    'libc.so+0x2200 0 1577629',
  ]);
});

test('a trace gives a tree with sizes and ownership, for each of its dumps', async () => {
  const { report, dumpSeconds, total } = await analyse(MEMORY_TRACE, {
    view: 'tree',
    expanded: ['Renderer 7', 'Renderer 7/cache'],
  });
  expect([dumpSeconds, total]).toEqual([[0, 2], 1000]);
  expect(report.rows).toMatchObject([
    { name: 'Renderer 7', effectiveSize: 1000 },
    { name: 'malloc', size: 1000, effectiveSize: 700, owners: ['Renderer 7/cache/images'] },
    { name: 'cache', size: 300 },
    { name: 'images', effectiveSize: 300, owns: { id: 'Renderer 7/malloc', importance: 2 } },
  ]);
});

test('the sum that Chromium reports as `global` is not charged again', async () => {
  const sized = (guid, value) => ({ guid, attrs: { size: { type: 'scalar', units: 'bytes', value } } });
  const dumps = {
    allocators: {
      global: sized('g', '300'),
      'global/a': sized('a', '100'),
      'global/b': sized('b', '200'),
      gpu: sized('o', '100'),
    },
    allocators_graph: [{ source: 'o', target: 'a' }],
  };
  expect((await analyse(JSON.stringify([{ ph: 'v', pid: 1, id: 1, args: { dumps } }]))).total).toBe(0x300);
});

test('a trace with quoted numbers reads the same', async () => {
  expect(await analyse(MEMORY_TRACE.replace(/:(\d+)/g, ':"$1"'))).toEqual(await analyse(MEMORY_TRACE));
});

test('the flame graph nests, and call edges skip self-calls', async () => {
  const { boxes } = (await analyse(V8_PROFILE, { view: 'flame' })).report;
  expect(boxes.map(({ name, depth, left, width }) => [name.slice(0, 4), depth, left, width])).toEqual([
    ['main', 0, 0, 1],
    ['walk', 1, 0, 0.85],
    ['load', 1, 0.85, 0.125],
    ['walk', 2, 0, 0.6],
    ['(ano', 3, 0, 0.1],
  ]);
  const { graph } = (await analyse(V8_PROFILE, { view: 'calls' })).report;
  expect(graph.edges.map(({ weight }) => weight)).toEqual([340, 50, 40]);
});

test('a regular expression that backtracks for ever elsewhere gives its answer, and a broken one its fault', async () => {
  expect(await top(V8_PROFILE.replace('load', `${'a'.repeat(5000)}!`), { focus: '^(a+)+$' })).toEqual([]);
  await expect(top(V8_PROFILE, { ignore: '(' })).rejects.toThrow('not a regular expression');
});

test('a trace in array form opens without its closing bracket', async () => {
  const events = JSON.stringify(JSON.parse(MEMORY_TRACE).traceEvents).slice(0, -1);
  for (const text of [events, `${events},\n`]) expect(await top(text)).toEqual(await top(MEMORY_TRACE));
});

const nested = (depth) => `{"head":${'{"callFrame":{},"selfSize":1,"children":['.repeat(depth)}${']}'.repeat(depth)}}`;
test.each([
  ['empty', ''],
  ['heap snapshot is cut short', gzipSync('{"snapshot":{"meta":')],
  ['a CPU profile', '{"nodes":[],"startTime":0}'],
  ['measures "samples"', randomPprof(0.1, ['samples'])],
  ['a CPU profile', randomPprof(0.1, ['samples', 'cpu'])],
  ['no memory dumps', '{"traceEvents":[]}'],
  ['JSON of another kind', '[{"name":"a"}]'],
  ['text of another kind', 'Hello\n'],
  ['V8 heap profile is damaged or cut short', V8_PROFILE.slice(0, -9)],
  ['Chrome trace is damaged or cut short', MEMORY_TRACE.slice(0, -9)],
  ['gzip file is damaged or cut short', randomPprof(0.1).subarray(0, 900)],
  ['cut short', gunzipSync(randomPprof(0.1)).subarray(0, 900)],
  ['cut short', GPERFTOOLS_PROFILE.split('\n', 2).join('\n')],
  ['frames deep', nested(LIMITS.depth + 2)],
  ['once decompressed', gzipSync(Buffer.alloc(LIMITS.bytes + 1, ' '), { level: 1 })],
])('it says: %s', async (message, content) => {
  await expect(openFile(new Blob([content]))).rejects.toThrow(message);
});

test.each([
  ['V8', V8_PROFILE],
  ['gperftools', GPERFTOOLS_PROFILE],
  ['Go', GO_PROFILE],
  ['Java', JAVA_PROFILE],
  ['symbolised', symbolisedWords()],
  ['trace', MEMORY_TRACE],
  ['pprof', gunzipSync(randomPprof(0.3))],
])('a mangled %s file is read or refused, and nothing else', (_, content) => {
  const original = [...Buffer.from(content)];
  const at = fc.nat(original.length);
  const inserted = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc
      .constantFrom('null', '-', '1e999', '[]', '"', '9'.repeat(400), '\xff'.repeat(12))
      .map((text) => Buffer.from(text, 'latin1')),
  );
  const edit = fc.tuple(at, fc.oneof(fc.nat(3), at), inserted);
  return fc.assert(
    fc.asyncProperty(
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('top', 'flame', 'tree'),
      async (edits, view) => {
        const bytes = edits.reduce(
          (all, [start, length, insert]) => all.toSpliced(start, length < 2 ? insert.length : length, ...insert),
          original,
        );
        const outcome = await analyse(Uint8Array.from(bytes), { view }).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(Problem);
        else expect(Number.isFinite(outcome.total)).toBe(true);
      },
    ),
    { seed: 7, numRuns: 600 },
  );
});
