import { parse } from 'valibot';
import { expect, test } from 'vitest';
import { fitCoefficients } from '../../bench/estimate/least-squares.js';
import { signalsOf } from '../../bench/estimate/signals.js';
import coefficients from '../../src/memory/coefficients.json';
import { bytesFor, frameParts } from '../../src/memory/estimate';
import { frameSampleSchema } from '../../src/memory/frame-sample';

const sampleOf = (counts) => parse(frameSampleSchema, counts);
const tabOf = (counts, cached = false) => ({
  processes: [{ workers: 1, frames: [{ sample: sampleOf(counts), sampledAt: 0, cached }] }],
});
const sizeOf = (...tab) => bytesFor(signalsOf(tabOf(...tab)));
const TEXT = { elements: 20_000, boxes: 20_000, textBlocks: 12_000, textRuns: 12_000, textLength: 100_000 };

test('every signal has a coefficient that counts, and every coefficient a signal', () => {
  expect(Object.keys(signalsOf(tabOf({}))).sort()).toEqual(Object.keys(coefficients).sort());
  expect(Object.entries(coefficients).filter(([, bytes]) => !(bytes > 0))).toEqual([]);
});

test('working memory counts until Chrome gives it back, and never for a cached document', () => {
  expect(sizeOf({ ...TEXT, awaitsCleanup: 1 })).toBeGreaterThan(1.2 * sizeOf(TEXT));
  expect(sizeOf({ ...TEXT, awaitsCleanup: 1 }, true)).toBe(sizeOf(TEXT, true));
});

test('a stored sample that lacks newer counts keeps those that it has', () => {
  const sample = sampleOf({ heapBytes: 1e6, elements: 900, boxes: 800, controls: 2, workers: [] });
  expect(sample).toMatchObject({ boxes: 800, textBlocks: 0, awaitsCleanup: 0 });
  expect(bytesFor(frameParts({ sample, cached: false }).dom)).toBeGreaterThan(0);
});

test('the fit finds the weights behind exact readings, and gives none below zero', () => {
  const fit = (bytes) =>
    fitCoefficients(
      [1, 2, 5, 9].map((b) => ({ counts: { a: 1, b }, actual: bytes(b) })),
      ({ counts }) => counts,
    );
  expect(fit((b) => 100 + 7 * b)).toEqual({ a: 100, b: 7 });
  expect(fit((b) => 100 - 7 * b).b).toBe(0);
});
