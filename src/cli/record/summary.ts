import { change, megabytes, readableBytes } from '../terminal';
import type { GrownFunction } from './growth';
import { totalOf } from './heaps';
import type { Leak } from './leak';
import type { Taken } from './series';
import { grownBytes, type Outcome } from './verdict';

const MOST_ROWS = 20;
const MOST_LEAKS = 10;
const STEPS_AT_EACH_END = 4;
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

function outsideHeap(what: string, before: number | undefined, after: number | undefined): string[] {
  if (before === undefined || after === undefined || before === after) return [];
  return [`${what}, which are outside the heap, went from ${megabytes(before)} to ${megabytes(after)}.`];
}

const rounded = (rate: number) => Math.round(rate * 100) / 100;

function leakLines(
  { kind, name, where, handler, callers = [], perRepeat, bytesPerRepeat, path }: Leak,
  index: number,
  unit: string,
): string[] {
  const steps = path.map((step) => step.slice(0, LONGEST_CELL));
  if (steps.length > 2 * STEPS_AT_EACH_END + 1)
    steps.splice(STEPS_AT_EACH_END, steps.length - 2 * STEPS_AT_EACH_END, '…');
  const growth = [perRepeat > 0 && `+${rounded(perRepeat)}`, bytesPerRepeat > 0 && `+${readableBytes(bytesPerRepeat)}`];
  return [
    `${`${index + 1}.`.padStart(3)} ${kind}: ${name.slice(0, LONGEST_CELL)}  (${growth.filter(Boolean).join(', ')} a ${unit})`,
    ...(where
      ? [`      at       ${where.slice(-LONGEST_CELL)}${handler ? `  ${handler.slice(0, LONGEST_CELL)}` : ''}`]
      : []),
    ...callers.map((caller) => `      from     ${caller.slice(-LONGEST_CELL)}`),
    `      held by  ${steps.join(' > ')}`,
  ];
}

const unitOf = ({ repeats }: Outcome) => (repeats > 0 ? 'repeat' : 'second');

function causes(outcome: Outcome): string[] {
  const { leaks } = outcome;
  if (!leaks) return ['Leaks were not looked for: that takes three snapshots of the same page.'];
  if (leaks.length === 0) return ['No leak: no listener, timer, observer, collection or element kept growing.'];
  return [
    'Leaks:',
    ...leaks.slice(0, MOST_LEAKS).flatMap((leak, index) => leakLines(leak, index, unitOf(outcome))),
    ...(leaks.length > MOST_LEAKS ? [`  and ${leaks.length - MOST_LEAKS} more, which --json lists`] : []),
  ];
}

export function summaryAsJson(outcome: Outcome, functions: GrownFunction[], status: number): string {
  const leaks = (outcome.leaks ?? []).map((leak) => ({
    ...leak,
    perRepeat: rounded(leak.perRepeat),
    bytesPerRepeat: Math.round(leak.bytesPerRepeat),
  }));
  const { repeats, taken } = outcome;
  const result = {
    version: 1,
    leaks,
    wasJudged: outcome.leaks !== undefined,
    per: unitOf(outcome),
    repeats,
    grownBytes: grownBytes(taken),
    functions,
    status,
  };
  // Escaped, the characters that a terminal would obey stay what they were.
  return JSON.stringify(result).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function summary(outcome: Outcome, functions: GrownFunction[]): string[] {
  const [first, last] = [outcome.taken[0], outcome.taken.at(-1)] as [Taken, Taken];
  const [before, after] = [first.size, last.size];
  return [
    ...causes(outcome),
    '',
    `The heap went from ${megabytes(totalOf(before))} to ${megabytes(totalOf(after))} in ${last.seconds.toFixed(0)} s: ${change(totalOf(after) - totalOf(before))}`,
    `${change(after.script - before.script).padStart(12)}  script objects`,
    `${change(after.buffers - before.buffers).padStart(12)}  array buffers and external strings (no stacks)`,
    `${change(after.dom - before.dom).padStart(12)}  DOM nodes and other browser objects (no stacks)`,
    ...outsideHeap('Canvases', first.canvasBytes, last.canvasBytes),
    ...outsideHeap('WebAssembly memories', first.wasmBytes, last.wasmBytes),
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
