import { describe, expect, test } from 'vitest';
import { exitStatus } from '../../src/cli/record/exit-status';
import { wholeAddress } from '../../src/cli/record/options';
import { worthListing } from '../../src/investigation/growth';
import { MB } from '../../src/memory/units';
import { keepsGrowing } from '../../src/profile/leaks/pace';
import { RouteCounter } from '../../src/profile/leaks/route-counter';
import { findSuspects } from '../../src/profile/leaks/suspects';
import { parseSnapshot } from '../../src/profile/snapshot/parse-snapshot';
import { heapSnapshot } from '../support/heap-snapshots.js';

const PACE = { unit: 'repeat', early: 6, late: 4 };

test.each([
  ['one a repeat', [1, 7, 11], true],
  ['a large warm-up', [0, 5000, 5000], false],
  ['a cache that fills', [1, 7, 9], false],
  ['growth that slows', [0, 600, 700], false],
  ['a late jump', [0, 0, 900], false],
])('%s', (_, counts, isLeak) => expect(keepsGrowing(counts, PACE)).toBe(isLeak));

describe('routes', () => {
  /** `build` gives the nodes of a heap after this many repeats. */
  async function suspectsIn(build) {
    const counter = new RouteCounter();
    const routeCounts = [];
    for (const repeats of [1, 7, 11]) {
      const bytes = new TextEncoder().encode(JSON.stringify(heapSnapshot(build(repeats))));
      routeCounts.push(counter.count((await parseSnapshot(new Blob([bytes]).stream())).graph));
    }
    return findSuspects(counter.routes, routeCounts, PACE).map(
      ({ kind, holder, perRepeat, bytesPerRepeat, needsProof }) =>
        `${kind} ${holder.label} ${perRepeat} ${bytesPerRepeat}${needsProof ? ' in doubt' : ''}`,
    );
  }
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const holding = (holder, count, edge) => [
    { name: 'Window', to: [[1, 'cache']] },
    { ...holder, to: times(count, (index) => [index + 2, ...edge(index)]) },
    ...times(count, () => ({ name: 'Order', size: 10 })),
  ];

  test.each([
    ['an array', (n) => holding({ name: 'Array' }, n, (i) => [i, 'element']), ['collection .cache 1 10']],
    ['new keys', (n) => holding({ name: 'Object' }, n, (i) => [`key${i}`]), ['collection .cache 1 10']],
    ['keys that replace others', (n) => holding({ name: 'Object' }, 20, (i) => [`key${i + n}`]), []],
    ['weak references', (n) => holding({ name: 'Array' }, n, () => ['target', 'weak']), []],
    [
      "the debugger's handles",
      (n) => holding({ name: 'Array' }, n, (i) => [`${i} / DevTools console`, 'internal']),
      [],
    ],
  ])('%s', async (_, build, expected) => expect(await suspectsIn(build)).toEqual(expected));

  test('a list grows even if its links are nearer by way of another leak', async () => {
    const heap = (n) => [
      {
        name: 'Window',
        to: [
          [1, 'cache'],
          [2, 'signal'],
        ],
      },
      { name: 'Array', to: times(n, (i) => [i + 3, i, 'element']) },
      { name: 'Signal', to: [[3, 'subscribers']] },
      ...times(n, (i) => ({ name: 'Link', size: 10, to: i + 1 < n ? [[i + 4, 'next']] : [] })),
    ];
    expect(await suspectsIn(heap)).toEqual(['collection .cache 1 10', 'object .subscribers 1 0']);
  });

  test('a collection grows even if the nearest way to it is through another leak', async () => {
    const heap = (n) => [
      { name: 'Window', to: [[1, 'handlers']] },
      { name: 'Array', to: times(n, (i) => [2 * i + 3, i, 'element']) },
      { name: 'Map', to: times(n, (i) => [2 * i + 4, i, 'element']) },
      ...times(n, () => [
        { name: 'Handler', size: 1, to: [[2, 'cache']] },
        { name: 'Order', size: 10 },
      ]).flat(),
    ];
    expect(await suspectsIn(heap)).toEqual(['collection .handlers 1 11', 'collection .cache 1 10']);
  });

  test('a chain whose head is replaced is a leak beyond doubt', async () => {
    const heap = (n) => [
      { name: 'Window', to: [[n, 'latest']] },
      ...times(n, (i) => ({ name: 'Edit', size: 10, to: i > 0 ? [[i, 'before']] : [] })),
    ];
    expect(await suspectsIn(heap)).toEqual([expect.stringMatching(/^object \.latest 1 [\d.]+$/)]);
  });

  /** A list linked both ways, whose links an array holds too. Its two ends are held from these places in the file. */
  function listBetween(repeats, atNewest, atOldest, oldestHolder) {
    const links = times(repeats + 2, (i) => 4 + i);
    const nodes = times(21, () => ({ name: 'Filler' }));
    nodes[0] = {
      name: 'Window',
      to: Object.entries({ signal: atNewest, start: atOldest, views: 1 }).map((edge) => edge.reverse()),
    };
    nodes[1] = { name: 'Array', to: links.map((link, i) => [link, i, 'element']) };
    nodes[atNewest] = { name: 'Signal', id: 100, to: [[links.at(-1), 'last']] };
    nodes[atOldest] = { ...oldestHolder, id: 101 };
    for (const link of links) {
      const neighbours = Object.entries({ previous: link - 1, next: link + 1 }).map((edge) => edge.reverse());
      nodes[link] = {
        name: 'Link',
        size: 10,
        to: neighbours.map(([other, name]) => [links.includes(other) ? other : 19, name]),
      };
    }
    return nodes;
  }

  test.each([
    ['its own first link', { name: 'Array', to: [[4, 0, 'element']] }],
    ['the holder of its other end', { name: 'Start', to: [[4, 'first']] }],
  ])('a list stays with one holder, though %s comes first in some snapshots', async (_, oldestHolder) => {
    const heap = (repeats) => listBetween(repeats, repeats === 7 ? 2 : 20, 3, oldestHolder);
    expect(await suspectsIn(heap)).toContainEqual(expect.stringMatching(/^object \.last 1 [\d.]+$/));
  });

  test('a variable that has only seen leaked objects pass is in doubt', async () => {
    const heap = (n) => [
      {
        name: 'Window',
        to: [
          [11 * n - 9, 'current'],
          [1, 'views'],
        ],
      },
      { name: 'Array', to: times(n, (i) => [11 * i + 2, i, 'element']) },
      ...times(n, (i) => [
        { name: 'Array', to: times(10, (j) => [11 * i + 3 + j, j, 'element']) },
        ...times(10, () => ({ name: 'Row', size: 10 })),
      ]).flat(),
    ];
    expect(await suspectsIn(heap)).toEqual([
      expect.stringMatching(/^collection \.current .* in doubt$/),
      expect.stringMatching(/^collection \.views 1 [\d.]+$/),
    ]);
  });

  test('a long list that ends in a cycle is one leak', async () => {
    const list = (n) => [
      { name: 'Window', to: [[1, 'first']] },
      ...times(n * 5000, (i) => ({ name: 'Link', size: 1, to: [((i + 1) % (n * 5000)) + 1] })),
    ];
    expect(await suspectsIn(list)).toEqual(['object .first 5000 5000']);
  });
});

describe('the exit status', () => {
  const profile = (megabytes, navigations = 0, more = {}) => ({
    size: { script: megabytes * MB, buffers: 0, dom: 0 },
    canvasBytes: 0,
    wasmBytes: 0,
    objectUrlBytes: 0,
    navigations,
    ...more,
  });
  const OVER = { failOverBytes: MB };
  const THROWN = [{ message: 'Uncaught Error', where: '', count: 1 }];
  const LEAK = { failOnLeak: true, failOverBytes: Infinity };
  test.each([
    ['a steady page', { taken: [profile(5), profile(5)] }, OVER, 0],
    ['growth before a navigation', { taken: [profile(5), profile(20), profile(5, 1)] }, OVER, 2],
    ['a navigation that may hide some', { taken: [profile(5), profile(5, 1)] }, OVER, 1],
    ['a script that always reloads', { taken: [profile(5), profile(5, 3)], repeats: 3 }, OVER, 0],
    ['the same, when leaks are sought', { taken: [profile(5), profile(5, 3)], repeats: 3 }, LEAK, 1],
    ['canvases', { taken: [profile(5), profile(5, 0, { canvasBytes: 2 * MB })] }, OVER, 2],
    ['object URLs', { taken: [profile(5), profile(5, 0, { objectUrlBytes: 2 * MB })] }, OVER, 2],
    ['compiled code', { taken: [profile(5), profile(9)], codeBytes: 3.5 * MB }, OVER, 0],
    ['an error', { taken: [profile(5), profile(5)], pageErrors: THROWN }, LEAK, 0],
    ['an error that must fail', { taken: [profile(5), profile(5)], pageErrors: THROWN }, { failOnError: true }, 1],
    ['a cancelled run', { taken: [profile(5), profile(5)], wasCutShort: true }, OVER, 1],
    ['no snapshots', { taken: [profile(5), profile(5)], leaks: undefined }, LEAK, 1],
  ])('%s', (_, outcome, options, status) =>
    expect(exitStatus({ repeats: 0, leaks: [], ...outcome }, options).status).toBe(status),
  );
});

test.each([
  ['localhost:3000', 'http://localhost:3000'],
  ['192.168.1.5/app', 'http://192.168.1.5/app'],
  ['example.com/a?b', 'https://example.com/a?b'],
  ['./README.md#top', expect.stringMatching(/^file:.*README\.md#top$/)],
])('the address %s', (typed, url) => expect(wholeAddress(typed)).toEqual(url));

test('a long list of what grows keeps its listeners', () => {
  const growing = [...Array.from({ length: 80 }, () => ({ kind: 'object' })), { kind: 'listener' }];
  expect(worthListing(growing).slice(-2)).toEqual([{ kind: 'object' }, { kind: 'listener' }]);
  expect(worthListing(growing)).toHaveLength(51);
});
