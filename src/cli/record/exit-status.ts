// What a recording comes to. A check must never pass because something could not be measured.
import type { Leak, PageError } from '../leaks-api';
import { megabytes } from '../terminal';
import { errorAsText } from './findings/summary';
import { totalOf } from './heaps';
import type { MeasureOptions } from './options';
import type { Taken } from './series';

export interface Outcome {
  /** Two or more. */
  taken: Taken[];
  repeats: number;
  /** It was stopped, or its page was closed, before the end that was set for it. */
  wasCutShort: boolean;
  /** Undefined if the run does not allow a judgement. */
  leaks: Leak[] | undefined;
  pageErrors?: PageError[];
  /** How much more compiled code the last snapshot has than the first. */
  codeBytes?: number;
}

function growthBetween(before: Taken, after: Taken): number {
  const canvases = (after.canvasBytes ?? Number.NaN) - (before.canvasBytes ?? Number.NaN) || 0;
  const bytesOf = ({ size, wasmBytes, objectUrlBytes }: Taken) => totalOf(size) + wasmBytes + objectUrlBytes;
  return bytesOf(after) - bytesOf(before) + canvases;
}

const navigationsIn = (taken: Taken[]) => (taken.at(-1)?.navigations ?? 0) - (taken[0]?.navigations ?? 0);

/** A navigation frees what the page held, so the growth in each document counts, as well as that from end to end. */
export function grownBytes({ taken, codeBytes = 0 }: Outcome): number {
  if (navigationsIn(taken) === 0) return growthBetween(taken[0] as Taken, taken.at(-1) as Taken) - codeBytes;
  const inDocuments = taken.map((last, index) => {
    const first = taken.find(({ navigations }) => navigations === last.navigations) ?? last;
    return taken[index + 1]?.navigations === last.navigations ? -Infinity : growthBetween(first, last);
  });
  return Math.max(growthBetween(taken[0] as Taken, taken.at(-1) as Taken), ...inDocuments);
}

/** The exit status, and the reasons for it. */
export function exitStatus(
  outcome: Outcome,
  { failOnLeak, failOnError, failOverBytes }: Pick<MeasureOptions, 'failOnLeak' | 'failOnError' | 'failOverBytes'>,
): { status: number; reasons: string[] } {
  const { taken, repeats, wasCutShort, leaks, pageErrors = [] } = outcome;
  const grown = grownBytes(outcome);
  const failures = [
    grown > failOverBytes &&
      `Memory grew by ${megabytes(grown)}, which is over the limit of ${megabytes(failOverBytes)}.`,
    failOnLeak && leaks?.length && `Leaks found: ${leaks.length}.`,
  ].filter((reason) => typeof reason === 'string');
  if (failOnError && pageErrors.length > 0)
    return { status: 1, reasons: [...failures, ...pageErrors.map((error) => `The page threw: ${errorAsText(error)}`)] };
  if (failures.length > 0) return { status: 2, reasons: failures };
  if (wasCutShort) return { status: 1, reasons: ['The run was stopped before its end.'] };

  const navigations = navigationsIn(taken);
  if (navigations > 0) {
    // A script that loads a page in every repeat still finds it in the same state at each profile.
    const isComparable = repeats > 0 && navigations >= repeats;
    const isUndecided = failOnLeak || (Number.isFinite(failOverBytes) && !isComparable);
    const reason = 'The page navigated during the run, which frees what it had leaked.';
    return isUndecided
      ? { status: 1, reasons: [reason, 'So the check cannot pass.'] }
      : { status: 0, reasons: [reason] };
  }
  if (failOnLeak && !leaks)
    return { status: 1, reasons: ['The check cannot pass without three snapshots of the page.'] };
  return { status: 0, reasons: [] };
}
