import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { inEnglish, Problem } from '../../src/messages/message';
import { readHeapSnapshot } from '../../src/profile/formats/heap-snapshot';
import { readV8HeapProfile } from '../../src/profile/formats/v8-heap-profile';
import { openFile } from '../../src/profile/open-file';
import { retainingPathAsText } from '../../src/profile/reports/retaining-path';
import { SNAPSHOT_LIMITS } from '../../src/profile/snapshot/faults';
import { analyse, sourceOf, top } from '../support/analyse.js';
import { compareWithDevTools } from '../support/devtools-reader.js';
import { heapSnapshot } from '../support/heap-snapshots.js';

const json = (...parts) => JSON.stringify(heapSnapshot(...parts));
const shop = (orderSize = 100) => [
  {
    name: 'Window',
    size: 10,
    to: [
      [1, 'cart'],
      [5, 'logo'],
      [3, 'last', 'weak'],
    ],
  },
  { name: 'Cart', size: 20, to: [[2, 'elements', 'internal'], 5] },
  {
    name: '(object elements)',
    type: 'array',
    size: 16,
    to: [
      [3, 0, 'element'],
      [4, 1, 'element'],
    ],
  },
  { name: 'Order', size: orderSize },
  { name: 'Order', size: 200, to: [6] },
  { name: 'Bild "groß" \\ ],', size: 1000 },
  { name: 'some text', type: 'string', size: 50 },
];
const SHOP = json(shop());
const SHOP_TOP = [
  'Bild "groß" \\ ], 1000 1000',
  'Order 300 350',
  '(string) 50 50',
  'Cart 36 386',
  'Window 10 1396',
  '(array) 0 350',
];
const pathTo = async (content, name) => (await analyse(content, { pathTo: name })).retaining.path;

test.each([
  ['plain', SHOP],
  ['gzipped', gzipSync(SHOP)],
  ['with a byte-order mark', `\ufeff${SHOP}`],
  ['in UTF-16', Buffer.from(`\ufeff${SHOP}`, 'utf16le')],
  ['indented', JSON.stringify(heapSnapshot(shop()), null, 2).replaceAll('\n', '\r\n')],
  ['with sorted keys', JSON.stringify(Object.fromEntries(Object.entries(heapSnapshot(shop())).sort()))],
])('a snapshot, %s, has own sizes as flat and retained sizes as cum', async (_, content) => {
  expect(await top(content)).toEqual(SHOP_TOP);
});

test('it reads the same however it is split into chunks', async () => {
  const bytes = Buffer.from(SHOP);
  async function* inChunksOf(size) {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  const { profile } = await openFile(new Blob([bytes]));
  for (const size of [1, 2, 3, 7, 64]) expect((await readHeapSnapshot(inChunksOf(size))).profile).toEqual(profile);
});

test('counts, graphs, the export and a base work as for any profile', async () => {
  expect((await top(SHOP, { sampleType: 'heap_objects' }))[0]).toBe('Order 2 3');
  const { boxes } = (await analyse(SHOP, { view: 'flame' })).report;
  expect(boxes.find(({ name }) => name === 'Cart')).toMatchObject({ depth: 1, value: 386 });
  const { edges } = (await analyse(SHOP, { view: 'calls' })).report.graph;
  expect(edges.map(({ weight }) => weight)).toEqual([1000, 386, 350, 350, 50]);
  expect(await top((await analyse(SHOP, { view: 'export' })).report.pprof)).toEqual(SHOP_TOP);
  const grown = await top(json(shop(600)), { base: sourceOf('b', SHOP) });
  expect(grown.slice(0, 2)).toEqual(['Order 500 500', '(array) 0 500']);
});

test('an object may be larger than 4 GB', async () => {
  expect(await top(json([{ name: 'Buffer', size: 2 ** 33 }]))).toEqual([`Buffer ${2 ** 33} ${2 ** 33}`]);
});

test('detached nodes, and what only they lead to, are classes of their own', async () => {
  const element = (name, size, detachedness, to) => ({ name, size, detachedness, to, type: 'native' });
  const content = json([
    { name: 'Window', to: [1, 2] },
    element('<div id="shown">', 1, 1, [4]),
    element('<div class="gone">', 40, 2, [3, 4]),
    element('Text', 20, 0),
    element('blink::Vector<blink::Style>', 8, 0),
  ]);
  expect((await top(content)).slice(0, 4)).toEqual([
    'Detached <div> 40 60',
    'Detached Text 20 20',
    'blink::Vector<…> 8 8',
    '<div> 1 1',
  ]);
});

test.each(['array', 'native'])("a WeakMap's value is charged to its key, and not to its %s table", async (type) => {
  const pair = [3, '1 / part of key (Key @2) -> value (Value @4) pair in WeakMap (table @3)', 'internal'];
  const content = json([
    { name: 'Window', to: [1, 2] },
    { name: 'Key', size: 1, to: [pair] },
    { name: '', type, to: [pair] },
    { name: 'Value', size: 70 },
  ]);
  expect(await top(content)).toContain('Key 1 71');
});

test('a dead cycle takes nothing from the objects that live', async () => {
  const dead = (to) => ({ name: 'Dead', size: 2, to });
  const content = json([{ name: 'Window', size: 1, to: [1] }, { name: 'Data', size: 90 }, dead([3, 1]), dead([2])]);
  expect(await top(content)).toEqual(['Data 90 90', 'Dead 4 4', 'Window 1 91']);
});

test('in any graph, a class retains what is lost with each of its objects', () => {
  const node = fc.record({
    name: fc.constantFrom('A', 'B', 'C', 'D'),
    size: fc.integer({ min: 1, max: 99 }),
    to: fc.array(fc.nat(13), { minLength: 1, maxLength: 3 }),
  });
  function reached(nodes, without) {
    const found = new Set(without === 0 ? [] : [0]);
    for (const index of found) for (const next of nodes[index].to) if (next !== without) found.add(next);
    return found;
  }
  return fc.assert(
    fc.asyncProperty(fc.array(node, { minLength: 14, maxLength: 14 }), async (all) => {
      const alive = [...reached(all)];
      const nodes = alive.map((index) => ({ ...all[index], to: all[index].to.map((next) => alive.indexOf(next)) }));
      const kept = nodes.map((_, index) => reached(nodes, index));
      for (const { name, cum } of (await analyse(json(nodes), { showSmall: true })).report.rows) {
        const lost = nodes.filter((_, index) => nodes.some((one, gone) => one.name === name && !kept[gone].has(index)));
        expect(cum).toBe(lost.reduce((sum, { size }) => sum + size, 0));
      }
    }),
    { numRuns: 300 },
  );
});

test("retained sizes agree with DevTools' on a snapshot of Node", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'headroom-snapshot-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'node.heapsnapshot');
  execFileSync(process.execPath, ['-e', 'require("v8").writeHeapSnapshot(process.argv[1])', path]);
  const { compared, differing } = await compareWithDevTools(path);
  expect(compared.classes).toBeGreaterThan(50);
  expect(differing).toEqual({ objects: [], classes: [] });
});

describe('long chains', () => {
  const chain = (length, nameOf) =>
    Array.from({ length }, (_, i) => ({
      name: nameOf(i),
      size: 1,
      to: [Math.min(i + 1, length - 1), Math.max(i - 1, 0)],
    }));

  test('a doubly linked list of two classes folds into short stacks, and its path is shortened', async () => {
    const content = json(chain(200_001, (i) => (i === 200_000 ? 'Tail' : ['Even', 'Odd'][i % 2])));
    const { report, retaining } = await analyse(content, { showSmall: true, pathTo: 'Tail' });
    expect(report.rows.map(({ name, cum }) => `${name} ${cum}`)).toEqual(['Even 200001', 'Odd 200000', 'Tail 1']);
    expect(retaining.path.steps.reduce((sum, { skipped }) => sum + skipped + 1, 0)).toBe(200_001);
    expect(retaining.path.steps).toHaveLength(30);
  });

  test('a chain of different classes is cut, with a warning, and keeps its total', async () => {
    const { total, warning } = await analyse(json(chain(5000, (i) => `Class${i}`)));
    expect([total, inEnglish(warning)]).toEqual([5000, expect.stringContaining('256 classes deep')]);
  });
});

describe('a retaining path', () => {
  test('leads from the global object, by name', async () => {
    expect(
      retainingPathAsText(await pathTo(SHOP, 'Order'))
        .split('\n')
        .map((line) => line.trim()),
    ).toEqual([
      'retained  path to Order (2 of 2 held alike)',
      '1396B  Window @1',
      '386B  .cart -> Cart @2',
      '350B  elements -> (array) @3',
      '250B  [1] -> Order @5',
      '',
    ]);
  });

  test('leads, given a base, to a new object where the class grew', async () => {
    const row = (size) => ({ name: 'Row', size });
    const heapWith = (...added) =>
      json([
        { name: 'Window', to: [1, 2] },
        row(500),
        { name: 'Cache', to: [3, ...added.map(() => 4)] },
        row(31),
        ...added,
      ]);
    const { retaining } = await analyse(heapWith(row(30)), { pathTo: 'Row', base: sourceOf('base', heapWith()) });
    expect(retaining.path.steps.map(({ name, id }) => `${name} ${id}`)).toEqual(['Window 1', 'Cache 3', 'Row 5']);
  });

  test("avoids the debugger's hold, unless there is no other", async () => {
    const logged = (node) => [node, '1 / DevTools console', 'internal'];
    const content = json([
      { name: 'Window', to: [logged(2), logged(3), 1] },
      { name: 'Cache', to: [2] },
      { name: 'Row' },
      { name: 'Logged' },
    ]);
    const namesTo = async (className) => (await pathTo(content, className)).steps.map(({ name }) => name).join();
    expect([await namesTo('Row'), await namesTo('Logged')]).toEqual(['Window,Cache,Row', 'Window,Logged']);
  });

  test('leads to where most of the class is, and not to its one largest object', async () => {
    const row = (size) => ({ name: 'Row', size });
    const content = json([{ name: 'Window', to: [1, 2] }, row(50), { name: 'Cache', to: [3, 4] }, row(30), row(31)]);
    expect(await pathTo(content, 'Row')).toMatchObject({
      objects: 3,
      heldAlike: 2,
      steps: [{}, { name: 'Cache' }, { id: 5 }],
    });
  });

  test('is empty for what is held weakly, and missing for an unknown class', async () => {
    const content = json([
      { name: 'Window', to: [[1, 'cache', 'weak']] },
      { name: 'Stale', size: 4 },
    ]);
    expect((await pathTo(content, 'Stale')).steps).toEqual([]);
    expect(await pathTo(content, 'Other')).toBeUndefined();
  });
});

const TIMELINE = json(
  [
    { name: 'Window', size: 10, to: [1, 2] },
    { name: 'Order', size: 300, traceNode: 3 },
    { name: 'Order', size: 40, traceNode: 2 },
  ],
  {
    functions: [
      ['(root)', '', 0, 0],
      ['main', 'shop.js', 1, 1],
      ['buy', 'shop.js', 12, 5],
    ],
    tree: [1, 0, 0, 0, [2, 1, 1, 40, [3, 2, 9, 9999, []]]],
  },
);

test('a timeline opens on where its live objects were allocated, and has their classes too', async () => {
  expect(await analyse(TIMELINE)).toMatchObject({ format: 'timeline', hasClasses: false });
  expect(await top(TIMELINE)).toEqual(['buy 300 300', 'main 40 340']);
  expect(await top(TIMELINE, { sampleType: 'heap_space' })).toEqual(['Order 340 340', 'Window 10 350']);
  const callFrame = { functionName: 'buy', url: 'shop.js', scriptId: '7', lineNumber: 11, columnNumber: 4 };
  const [sampled] = readV8HeapProfile({ callFrame, selfSize: 1 }).frames;
  expect((await openFile(new Blob([TIMELINE]))).profile.frames).toContainEqual(sampled);
});

function changed(change) {
  const snapshot = heapSnapshot(shop());
  change(snapshot);
  return JSON.stringify(snapshot);
}

test.each([
  ['gzip file is damaged or cut short', gzipSync(SHOP).subarray(0, -4)],
  [`byte ${Buffer.byteLength(SHOP) + 1} does not belong`, SHOP + SHOP],
  ['does not belong', SHOP.replace('"nodes":[7,', '"nodes":[7 7,')],
  ['does not belong', SHOP.replace('"nodes":[7,', '"nodes":[-7,')],
  ['"meta" cannot be read', '{"snapshot":{}}'],
  ['"nodes" cannot be read', SHOP.replace('"nodes":[7,', '"nodes":[263,')],
  ['"strings" cannot be read', changed(({ strings }) => strings.push(5))],
  ['lacks "strings"', changed((file) => delete file.strings)],
  ['lacks "self_size"', SHOP.replace('self_size', 'size')],
  ['"nodes" are not as many', changed(({ nodes }) => nodes.pop())],
  ['"edges" are not as many', changed(({ edges }) => edges.push(0, 0, 0))],
  ['"edges" refers to something', changed(({ edges }) => edges.splice(-1, 1, 7000))],
  ['"nodes" refers to something', changed(({ strings }) => strings.splice(2))],
  ['"trace_tree" refers to something', TIMELINE.replace('[3,2,9,', '[3,8,9,')],
  ['objects, and the limit is', SHOP.replace(/(?<="node_count":)\d+/, SNAPSHOT_LIMITS.nodes + 1)],
  ['references, and the limit is', SHOP.replace(/(?<="edge_count":)\d+/, SNAPSHOT_LIMITS.edges + 1)],
])('a bad snapshot is refused with: %s', async (message, content) => {
  await expect(openFile(new Blob([content]))).rejects.toThrow(message);
});

test('a snapshot has a size limit of its own', async () => {
  const sized = (size) => Object.defineProperty(new Blob([SHOP]), 'size', { value: size });
  expect((await openFile(sized(SNAPSHOT_LIMITS.bytes))).format).toBe('snapshot');
  await expect(openFile(sized(SNAPSHOT_LIMITS.bytes + 1))).rejects.toThrow('over 1024 MB');
});

test('a snapshot cut anywhere says so', async () => {
  for (let length = 13; length < TIMELINE.length; length++)
    await expect(openFile(new Blob([TIMELINE.slice(0, length)]))).rejects.toThrow('heap snapshot is cut short');
});

test('a mangled snapshot is read or refused, and nothing else', () => {
  const insert = fc.constantFrom('', '0', '9', ',', '"', '\\', '[', ']', '}', 'null', '-', '9'.repeat(400));
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(SHOP, TIMELINE), fc.nat(), fc.nat(2), insert, async (text, seed, cut, added) => {
      const at = seed % text.length;
      const content = text.slice(0, at) + added + text.slice(at + cut);
      const outcome = await analyse(content, { pathTo: 'Order' }).catch((error) => error);
      expect(outcome instanceof Problem || Number.isFinite(outcome.total), `${outcome}`).toBe(true);
    }),
    { numRuns: 2000 },
  );
});
