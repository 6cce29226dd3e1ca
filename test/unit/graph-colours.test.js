import fc from 'fast-check';
import { expect, test } from 'vitest';
import { colourProcesses } from '../../src/ui/graph/colours';

const inColumns = (ids) => ids.map((id) => [id]);
const range = (count) => Array.from({ length: count }, (_, id) => id);

test('no colour is used twice while another is free, and a process keeps its own', () => {
  const before = colourProcesses(inColumns(range(30)), new Map());
  const after = colourProcesses(inColumns(range(36)), before);
  expect(new Set(after.values()).size).toBe(36);
  expect([...after].slice(0, 30)).toEqual([...before]);
});

test('neighbours differ, however many there are and however they have moved', () => {
  const before = colourProcesses(inColumns(range(120)), new Map());
  fc.assert(
    fc.property(fc.shuffledSubarray(range(150)), (ids) => {
      const colours = colourProcesses(inColumns(ids), before);
      expect(ids.filter((id, i) => colours.get(id) === colours.get(ids[i + 1]))).toEqual([]);
    }),
    { seed: 1, numRuns: 30 },
  );
});
