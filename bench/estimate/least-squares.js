import { signalsOf } from './signals.js';

const ROUNDS = 20_000;
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Non-negative least squares on the relative error. Coordinate descent is enough for so few unknowns. */
export function fitCoefficients(readings, countsOf = signalsOf) {
  const signals = readings.map(countsOf);
  const names = [...new Set(signals.flatMap(Object.keys))];
  // Dividing a reading's counts by its true size makes every target 1.
  const columns = names.map((name) => signals.map((counts, i) => (counts[name] ?? 0) / readings[i].actual));
  const products = columns.map((column) => columns.map((other) => dot(column, other)));
  const totals = columns.map((column) => column.reduce((sum, value) => sum + value, 0));
  const weights = names.map(() => 0);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [j, row] of products.entries())
      weights[j] = Math.max(0, weights[j] + (totals[j] - dot(row, weights)) / (row[j] || 1));
  }
  return Object.fromEntries(names.map((name, j) => [name, Number(weights[j].toPrecision(3))]));
}
