import { expect, test } from 'vitest';
import { findGrowing } from '../../src/investigation/growth';
import { MB } from '../../src/memory/units';
import { SECOND } from '../../src/time/clock';

const ORDERS = JSON.stringify({ kind: 'object', name: 'Order', where: '' });
const series = (censusAt) =>
  Array.from({ length: 13 }, (_, index) => ({
    at: index * 5 * SECOND,
    counts: new Map(),
    entries: 0,
    heapBytes: MB,
    ...censusAt(index),
  }));
const ofOrders = (countAt) => series((index) => ({ counts: new Map([[ORDERS, countAt(index)]]) }));

test.each([
  ['steadily', (i) => 10 * i, 120],
  ['under noise', (i) => 100 * i + 150 * (i % 2), 1200],
  ['now and then', (i) => 7 * Math.floor(i / 4), 21],
])('a count that grows %s is named, with its rate', (_, countAt, perMinute) => {
  expect(findGrowing(ofOrders(countAt), true)).toMatchObject([{ name: 'Order', count: countAt(12), perMinute }]);
});

test.each([
  ['stands still', () => 500],
  ['jumps once', (i) => (i < 10 ? 0 : 5000)],
  ['is given back', (i) => 100 * (i % 7)],
  ['wobbles', (i) => 1000 + ((i * 7) % 5) * 40],
  ['fills a cache', (i) => 100 * Math.min(i, 5)],
])('one that %s is not', (_, countAt) => {
  expect(findGrowing(ofOrders(countAt), true)).toEqual([]);
});

test('growth stays listed after the user has stopped repeating an action', () => {
  expect(
    findGrowing(
      ofOrders((i) => 100 * Math.min(i, 5)),
      false,
    ),
  ).toMatchObject([{ name: 'Order', count: 500 }]);
});

test('strings and numbers show in what holds them, or in the heap, when no object explains it', () => {
  const names = (censusAt) => findGrowing(series(censusAt), true).map(({ name }) => name);
  expect(names((i) => ({ entries: 50 * i, heapBytes: MB * i }))).toEqual(['(entries of arrays, maps and sets)']);
  expect(names((i) => ({ heapBytes: MB * i }))).toEqual(['(other values)']);
  expect(names((i) => ({ entries: 50 * i, counts: new Map([[ORDERS, 50 * i]]) }))).toEqual(['Order']);
});
