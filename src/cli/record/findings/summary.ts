// A report as text.
import type { Leak, LeakReport, PageError, Reading, Symptom } from '../../leaks-api';
import { change, megabytes, readableBytes } from '../../terminal';
import { totalOf } from '../heaps';

const MOST_ROWS = 20;
const MOST_LEAKS = 10;
const MOST_SYMPTOMS = 5;
const STEPS_AT_EACH_END = 4;
const LONGEST_CELL = 160;

export const UNKNOWN_ORIGIN = 'unknown: no line of your own was seen to add to it';
export const OUTSIDE_HEAP = { canvases: 'Canvases', wasm: 'WebAssembly memories', objectUrls: 'Object URLs' } as const;

const cut = (text: string) => text.slice(0, LONGEST_CELL);
/** A place's end says the most. */
const cutPlace = (place: string) => place.slice(-LONGEST_CELL);
const rest = (all: unknown[], most: number, line: (count: number) => string) =>
  all.length > most ? [line(all.length - most)] : [];
const section = (heading: string, lines: string[]) => (lines.length > 0 ? ['', heading, ...lines] : []);

export const detail = (label: string, text: string) => `      ${label.padEnd(8)} ${text}`;

export function pathAsText(path: string[]): string {
  const steps = path.map(cut);
  if (steps.length > 2 * STEPS_AT_EACH_END + 1)
    steps.splice(STEPS_AT_EACH_END, steps.length - 2 * STEPS_AT_EACH_END, '…');
  return steps.join(' > ');
}

export function rateAsText({ perRepeat, bytesPerRepeat }: Leak, per: string): string {
  const growth = [perRepeat > 0 && `+${perRepeat}`, bytesPerRepeat > 0 && `+${readableBytes(bytesPerRepeat)}`];
  return `${growth.filter(Boolean).join(', ')} a ${per}`;
}

export const symptomAsText = ({ kind, name, where }: Symptom) => `${kind}: ${cut(name)}  ${cutPlace(where)}`.trimEnd();

export const errorAsText = ({ message, where, count }: PageError) =>
  `${message.replace(/\s*\n\s*/g, ' ')}${where && `  at ${cutPlace(where)}`}${count > 1 ? `  (${count} times)` : ''}`;

export function headlineOf({ wasJudged, leaks, allowed, pageErrors }: LeakReport): string {
  if (!wasJudged) return 'Leaks were not looked for: that takes three snapshots of the same page.';
  if (leaks.length > 0) return 'Leaks:';
  const clean =
    allowed.length > 0
      ? 'No leak but what is allowed.'
      : 'No leak: no listener, timer, observer, collection or element kept growing.';
  return pageErrors.length > 0 ? `${clean} But the page threw, so the steps may not have done their work.` : clean;
}

export const unusedAsText = (pattern: string) =>
  `No leak matched the allowed pattern ${pattern}, so it may no longer be needed.`;

function leakLines(leaks: Leak[], per: string): string[] {
  const lines = leaks.slice(0, MOST_LEAKS).flatMap((leak, index) => {
    const { kind, name, where, origin, handler, flows, symptoms, path } = leak;
    return [
      `${`${index + 1}.`.padStart(3)} ${kind}: ${cut(name)}  (${rateAsText(leak, per)})`,
      detail('origin', cutPlace(origin) || UNKNOWN_ORIGIN),
      ...(where && (handler || where !== origin)
        ? [detail('at', `${cutPlace(where)}  ${cut(handler ?? '')}`.trimEnd())]
        : []),
      ...(flows ? [detail('in flow', flows.map(cut).join(', '))] : []),
      detail('held by', pathAsText(path)),
      ...symptoms.slice(0, MOST_SYMPTOMS).map((symptom) => detail('with', symptomAsText(symptom))),
      ...rest(symptoms, MOST_SYMPTOMS, (count) => detail('', `and ${count} more`)),
    ];
  });
  return [...lines, ...rest(leaks, MOST_LEAKS, (count) => `  and ${count} more, which --json lists`)];
}

function functionLines(functions: LeakReport['functions']): string[] {
  const rows = functions
    .slice(0, MOST_ROWS)
    .map(({ bytes, name, source }) => `${change(bytes).padStart(12)}  ${cut(name)}  ${cutPlace(source)}`.trimEnd());
  return [...rows, ...rest(functions, MOST_ROWS, (count) => `  and ${count} more`)];
}

export function growthLines(readings: Reading[]): string[] {
  const [before, after] = [readings[0], readings.at(-1)] as [Reading, Reading];
  const outside = Object.entries(OUTSIDE_HEAP).flatMap(([field, what]) => {
    const [from, to] = [before, after].map((reading) => reading[field as keyof Reading]);
    if (from === undefined || to === undefined || from === to) return [];
    return `${what}, which are outside the heap, went from ${megabytes(from)} to ${megabytes(to)}.`;
  });
  return [
    `The heap went from ${megabytes(totalOf(before))} to ${megabytes(totalOf(after))} in ${after.seconds.toFixed(0)} s: ${change(totalOf(after) - totalOf(before))}`,
    `${change(after.script - before.script).padStart(12)}  script objects and compiled code`,
    `${change(after.buffers - before.buffers).padStart(12)}  array buffers and external strings (no stacks)`,
    `${change(after.dom - before.dom).padStart(12)}  DOM nodes and other browser objects (no stacks)`,
    ...outside,
  ];
}

export function summary(report: LeakReport): string[] {
  const { leaks, allowed, unusedPatterns, pageErrors, functions, per } = report;
  return [
    headlineOf(report),
    ...leakLines(leaks, per),
    ...section('Allowed:', leakLines(allowed, per)),
    ...(unusedPatterns.length > 0 ? ['', ...unusedPatterns.map(unusedAsText)] : []),
    ...section(
      'The page threw:',
      pageErrors.map((error) => `  ${errorAsText(error)}`),
    ),
    '',
    ...growthLines(report.readings),
    ...(functions.length === 0 ? ['', 'No function grew.'] : []),
    ...section('Functions that grew:', functionLines(functions.filter(({ isOneOff }) => !isOneOff))),
    ...section('Functions that rose only once:', functionLines(functions.filter(({ isOneOff }) => isOneOff))),
  ];
}
