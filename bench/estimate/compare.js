// Judges the estimate on pages that the fit did not use.
import { MB, median, printMachine, printTable } from '../report.js';
import { observePages } from './observe.js';
import { heldOutPages } from './pages.js';

const shown = await observePages(heldOutPages, { shown: true });
const unseen = await observePages(heldOutPages, { shown: false });
const errorOf = ({ estimate, actual }) => estimate / actual - 1;
const cells = (row) => [
  Math.round(row.actual / MB),
  Math.round(row.estimate / MB),
  `${Math.round(errorOf(row) * 100)}%`,
];

printMachine();
printTable(
  ['Page', 'Shown, then hidden: Linux, MB', 'Estimate', 'Error', 'Never shown: Linux, MB', 'Estimate', 'Error'],
  shown.map((row, i) => [row.name, ...cells(row), ...cells(unseen[i])]),
);
const errors = [...shown, ...unseen].map((row) => Math.abs(errorOf(row)));
console.log(JSON.stringify({ pages: shown.length, medianError: median(errors), worstError: Math.max(...errors) }));
