import { expect, test } from 'vitest';
import { linkDump, resolveDump, rootsOf } from '../../src/memory/dump-graph';
import { DumpManager } from '../../src/memory/dump-manager';
import { computeSizes } from '../../src/memory/effective-size';
import { GlobalDump } from '../../src/memory/process-dump';
import { readTraceDumps } from '../../src/memory/trace-reader';
import { writeTrace } from '../../src/memory/trace-writer';
import { realTimers } from '../../src/time/clock';

/** `a=5` is a size, `a>b@2` ownership at importance 2, `a!` weak, and `G` short for `global/G`. */
function dumpOf(text) {
  const dump = new GlobalDump('detailed');
  const process = dump.process(1);
  const allocator = (name, size) => process.allocator(name.replace(/^G/, 'global/G'), size);
  for (const item of text.split(' ')) {
    const [, name, size, weak, target, importance] = /^([\w/]+)(?:=(\d+))?(!)?(?:>([\w/]+)(?:@(-?\d))?)?$/.exec(item);
    const node = Object.assign(allocator(name, size && Number(size)), { weak: Boolean(weak) });
    if (target) process.own(node, allocator(target), { importance: Number(importance ?? 0) });
  }
  return dump;
}

function expectSizes(graph, expected) {
  for (const [name, [size, effective]] of Object.entries(expected)) {
    const path = name.replace(/U$/, '<unspecified>');
    const node = graph.processes.get(1).find(path) ?? graph.shared.find(`global/${path}`);
    expect([name, node.size, node.effectiveSize]).toEqual([name, size, effective && expect.closeTo(effective)]);
  }
}

// The figures are those of Catapult's tests of the same algorithm.
test.each([
  ['children that do not add up', 'p=150 p/a=70 p/b=30', { p: [150, 150], 'p/U': [50, 50], 'p/a': [70, 70] }],
  ['an owned node with no size', 'tile=5>G chunk=9>G', { G: [9, 0], tile: [5, 2.5], chunk: [9, 6.5] }],
  [
    'a view',
    'v=35 v/heaps=30 v/objects=14>v/heaps',
    { v: [35, 35], 'v/U': [5, 5], 'v/heaps': [30, 16], 'v/objects': [14, 14] },
  ],
  ['many owners', 'G=10 a=6>G@2 b=7>G@2 c=5>G@1 d=8>G', { G: [10, 2], a: [6, 3], b: [7, 4], c: [5, 0], d: [8, 1] }],
  ['chains', 'G=10 a=6>G@2 a2=4>a b=8>G@1 b2=2>b', { G: [10, 2], a: [6, 2], a2: [4, 4], b: [8, 1.5], b2: [2, 0.5] }],
  [
    'owners with children',
    'G/s1=32 G/s2=16 tile>G tile/sub=24 cc=31>tile',
    {
      G: [48, 17],
      'G/s1': [32, 34 / 3],
      'G/s2': [16, 17 / 3],
      tile: [31, 0],
      'tile/U': [7, 0],
      'tile/sub': [24, 0],
      cc: [31, 31],
    },
  ],
  [
    'a refinement',
    'v/o=11>v/h v/o/1=7>v/h/1 v/h=13 v/h/1=10',
    {
      v: [13, 13],
      'v/o': [11, 11],
      'v/o/U': [4, 4],
      'v/o/1': [7, 7],
      'v/h': [13, 2],
      'v/h/U': [3, 1],
      'v/h/1': [10, 1],
    },
  ],
  [
    'two allocators over one segment',
    's=17 s/x=16>G@1 s/x/y v/h/1=8>G@2 v/h/2=4 v/o=10 v/o/s=9>v/h',
    {
      G: [16, 0],
      s: [17, 9],
      's/U': [1, 1],
      's/x': [16, 8],
      's/x/U': [16, 8],
      's/x/y': [],
      v: [13, 13],
      'v/h': [12, 3],
      'v/h/1': [8, 2],
      'v/h/2': [4, 1],
      'v/o': [10, 10],
      'v/o/U': [1, 1],
      'v/o/s': [9, 9],
    },
  ],
  [
    'sizes that are too small',
    'r=24 r/p=17 r/p/c=10 r2=20>r/p/c r3=18>r/p@-1',
    { r: [24, 4], 'r/U': [4, 4], 'r/p': [20, 0], 'r/p/c': [20, 0], r2: [20, 20], r3: [18, 18] },
  ],
])('sizes: %s', (_, text, expected) => {
  const graph = linkDump(dumpOf(text));
  computeSizes(rootsOf(graph));
  expectSizes(graph, expected);
});

test('weak dumps go, with their owners', () => {
  const graph = resolveDump(dumpOf('r/w=100!>r/s r/s=120 r/x=70>r/w r/z=300!'));
  expect([...graph.processes.get(1).find('r').children.keys()]).toEqual(['s']);
  expectSizes(graph, { r: [120, 120], 'r/s': [120, 120] });
});

test('owners with no size take that of a global dump', () => {
  expectSizes(resolveDump(dumpOf('G=10 a>G b>G c>G')), { a: [10, 10 / 3], c: [10, 10 / 3] });
});

test('a cycle is an error', () => {
  expect(() => resolveDump(dumpOf('a=1>b b=1>a'))).toThrow('cycle');
});

test('shared memory and suballocations count once, and survive the trace format', () => {
  const dump = new GlobalDump('detailed');
  for (const pid of [1, 2]) {
    const process = dump.process(pid);
    const segment = process.sharedGlobal('G', { size: 64, weak: pid === 1 });
    process.own(process.allocator('shm'), segment, { importance: pid });
    process.own(process.allocator('shm'), process.allocator('pool', 100), { overridable: true });
    process.suballocate(process.allocator('cache', 30), 'pool');
  }
  const [reread] = readTraceDumps(JSON.parse(JSON.stringify(writeTrace(dump, 5))).traceEvents);
  for (const graph of [resolveDump(dump), resolveDump(reread.read())]) {
    expectSizes(graph, { shm: [64, 0], pool: [100, 70], cache: [30, 30] });
    expect(graph.processes.get(2).find('shm').effectiveSize).toBe(64);
  }
});

test('a provider that throws or hangs is skipped and named, and one that unregistered is not called', async () => {
  const manager = new DumpManager(realTimers, 10);
  const provider = (name, then) => ({
    name,
    onDump(dump) {
      dump.process(1).allocator(name, 1);
      return then?.();
    },
  });
  const gone = provider('gone');
  for (const each of [
    provider('good'),
    provider('throws', () => JSON.parse('')),
    provider('hangs', () => new Promise(() => {})),
    gone,
  ])
    manager.register(each);
  manager.unregister(gone);
  const dump = await manager.dump('light');
  expect([...dump.process(1).dumps.keys()]).toEqual(['good']);
  expect(dump.skipped.map(({ provider }) => provider)).toEqual(['throws', 'hangs']);
});
