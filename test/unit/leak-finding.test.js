import { describe, expect, test } from 'vitest';
import { wholeAddress } from '../../src/cli/record/options';
import { verdict } from '../../src/cli/record/verdict';
import { worthListing } from '../../src/investigation/growth';
import { MB } from '../../src/memory/units';
import { keepsGrowing } from '../../src/profile/leaks/pace';
import { findSuspects } from '../../src/profile/leaks/suspects';
import { RouteCounter } from '../../src/profile/leaks/tally';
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
    const tallies = [];
    for (const repeats of [1, 7, 11]) {
      const bytes = new TextEncoder().encode(JSON.stringify(heapSnapshot(build(repeats))));
      tallies.push(counter.count((await parseSnapshot(new Blob([bytes]).stream())).graph));
    }
    return findSuspects(counter.routes, tallies, PACE).map(
      ({ kind, holder, perRepeat, bytesPerRepeat }) => `${kind} ${holder.label} ${perRepeat} ${bytesPerRepeat}`,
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
    navigations,
    ...more,
  });
  const OVER = { failOverBytes: MB };
  const LEAK = { failOnLeak: true, failOverBytes: Infinity };
  test.each([
    ['a steady page', { taken: [profile(5), profile(5)] }, OVER, 0],
    ['growth before a navigation', { taken: [profile(5), profile(20), profile(5, 1)] }, OVER, 2],
    ['a navigation that may hide some', { taken: [profile(5), profile(5, 1)] }, OVER, 1],
    ['a script that always reloads', { taken: [profile(5), profile(5, 3)], repeats: 3 }, OVER, 0],
    ['the same, when leaks are sought', { taken: [profile(5), profile(5, 3)], repeats: 3 }, LEAK, 1],
    ['canvases', { taken: [profile(5), profile(5, 0, { canvasBytes: 2 * MB })] }, OVER, 2],
    ['a cancelled run', { taken: [profile(5), profile(5)], wasCutShort: true }, OVER, 1],
    ['no snapshots', { taken: [profile(5), profile(5)], leaks: undefined }, LEAK, 1],
  ])('%s', (_, outcome, options, status) =>
    expect(verdict({ repeats: 0, leaks: [], ...outcome }, options).status).toBe(status),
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
