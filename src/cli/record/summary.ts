import { change, megabytes } from '../terminal';
import type { GrownFunction } from './growth';
import { totalOf } from './heaps';
import type { Taken } from './series';

const MOST_ROWS = 20;
const LONGEST_CELL = 160;

function table(heading: string, functions: GrownFunction[]): string[] {
  if (functions.length === 0) return [];
  const rows = functions
    .slice(0, MOST_ROWS)
    .map(({ bytes, name, source }) =>
      `${change(bytes).padStart(12)}  ${name.slice(0, LONGEST_CELL)}  ${source.slice(-LONGEST_CELL)}`.trimEnd(),
    );
  return [
    '',
    heading,
    ...rows,
    ...(functions.length > MOST_ROWS ? [`  and ${functions.length - MOST_ROWS} more`] : []),
  ];
}

function canvases({ canvasBytes: before }: Taken, { canvasBytes: after }: Taken): string[] {
  if (before === undefined || after === undefined || before === after) return [];
  return [`Canvases, which are outside the heap, went from ${megabytes(before)} to ${megabytes(after)}.`];
}

export function summary(first: Taken, last: Taken, functions: GrownFunction[]): string[] {
  const [before, after] = [first.size, last.size];
  return [
    `The heap went from ${megabytes(totalOf(before))} to ${megabytes(totalOf(after))} in ${last.seconds.toFixed(0)} s: ${change(totalOf(after) - totalOf(before))}`,
    `${change(after.script - before.script).padStart(12)}  script objects`,
    `${change(after.buffers - before.buffers).padStart(12)}  array buffers and external strings (no stacks)`,
    `${change(after.dom - before.dom).padStart(12)}  DOM nodes and other browser objects (no stacks)`,
    ...canvases(first, last),
    ...(functions.length === 0 ? ['', 'No function grew.'] : []),
    ...table(
      'Functions that grew:',
      functions.filter(({ isOneOff }) => !isOneOff),
    ),
    ...table(
      'Functions that rose only once:',
      functions.filter(({ isOneOff }) => isOneOff),
    ),
  ];
}
