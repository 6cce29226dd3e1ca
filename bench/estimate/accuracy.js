// Prints how far estimates are from Linux's figures, beside a guess that is the same for every tab.
import { MB, median, printTable } from '../report.js';

const MOMENTS = ['loaded', 'settled'];
const percent = (share) => `${Math.round(share * 100)}%`;

function errors(readings, estimateOf) {
  const signed = readings.map((reading) => estimateOf(reading) / reading.actual - 1);
  const sizes = signed.map(Math.abs);
  return { median: percent(median(sizes)), worst: percent(Math.max(...sizes)), bias: percent(median(signed)) };
}

/** A row for each set of readings at each moment. */
export function printSummary(sets, guess) {
  const rows = Object.entries(sets).flatMap(([title, all]) =>
    MOMENTS.map((moment) => {
      const readings = all.filter((reading) => reading.moment === moment);
      const sizes = readings.map(({ actual }) => Math.round(actual / MB));
      const [ours, constant] = [errors(readings, ({ estimate }) => estimate), errors(readings, () => guess)];
      const range = `${Math.min(...sizes)} to ${Math.max(...sizes)}`;
      return [
        title,
        moment,
        readings.length,
        range,
        ours.median,
        ours.worst,
        ours.bias,
        constant.median,
        constant.worst,
      ];
    }),
  );
  printTable(
    [
      'Pages',
      'When',
      'Tabs',
      'Linux, MB',
      'Median error',
      'Worst',
      'Bias',
      `Always ${Math.round(guess / MB)} MB: median`,
      'Worst',
    ],
    rows,
  );
}

/** A row for each page. */
export function printPages(title, readings, guess) {
  const cells = ({ actual, estimate }) => [
    Math.round(actual / MB),
    Math.round(estimate / MB),
    percent(estimate / actual - 1),
    percent(guess / actual - 1),
  ];
  const at = (name, moment) => readings.find((reading) => reading.name === name && reading.moment === moment);
  printTable(
    [title, ...MOMENTS.flatMap((moment) => [`Linux when ${moment}, MB`, 'Estimate', 'Error', "Constant's error"])],
    [...new Set(readings.map(({ name }) => name))].map((name) => [
      name,
      ...MOMENTS.flatMap((moment) => cells(at(name, moment))),
    ]),
  );
}
