// Fits src/memory/coefficients.json: non-negative least squares on the relative error.
import { readFileSync, writeFileSync } from 'node:fs';
import { MB, printTable } from '../report.js';
import { observePages } from './observe.js';
import { fittingPages } from './pages.js';

const FILE = 'src/memory/coefficients.json';
const names = Object.keys(JSON.parse(readFileSync(FILE, 'utf8')));
const observations = [
  ...(await observePages(fittingPages, { shown: true })),
  ...(await observePages(fittingPages, { shown: false })),
];

// Dividing a row by its true size makes every target 1. Coordinate descent is enough for so few unknowns.
const rows = observations.map(({ signals, actual }) => names.map((name) => (signals[name] ?? 0) / actual));
const weights = names.map(() => 0);
const ratio = (row) => row.reduce((sum, value, j) => sum + value * weights[j], 0);
for (let round = 0; round < 5000; round++) {
  names.forEach((_, j) => {
    const slope = rows.reduce((sum, row) => sum + row[j] * (1 - ratio(row)), 0);
    weights[j] = Math.max(0, weights[j] + slope / rows.reduce((sum, row) => sum + row[j] ** 2, Number.MIN_VALUE));
  });
}

// A part of no bytes is left out of dumps, and the next fit would not see its counts.
const fitted = names.map((name, j) => [name, Number(Math.max(weights[j], 0.001).toPrecision(3))]);
writeFileSync(FILE, `${JSON.stringify(Object.fromEntries(fitted), null, 2)}\n`);
printTable(
  ['Page', 'Shown', 'Linux, MB', 'Error of the fit'],
  observations.map(({ name, shown, actual }, i) => [
    name,
    shown,
    Math.round(actual / MB),
    `${Math.round((ratio(rows[i]) - 1) * 100)}%`,
  ]),
);
