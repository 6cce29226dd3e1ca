import { NO_TALLY } from '../../graph/work-rules';
import { listen, once } from '../listen';
import type { Report } from '../protocol';
import { callWorker } from './worker-link';

export const NOTHING_TO_REPORT: Report = { flags: [], details: {}, rule: 'untouched', tally: NO_TALLY, unheld: [] };

export type Reporter = ReturnType<typeof createReporter>;

/** Tells the worker when a frame's report changes. A page with nothing to say sends nothing. */
export function createReporter(currentReport: () => Report) {
  /** What the worker was last told. Undefined if that is not known. */
  let reported: string | undefined = JSON.stringify(NOTHING_TO_REPORT);
  let isWaiting = false;
  let reportsSinceAction = 0;

  const followLifecycle = once(() => {
    listen('visibilitychange', check);
    // Input in a frame of another origin stays on record, since the page around it has not heard of it.
    const hasNothingToLeave = () => frameElement || !currentReport().flags.includes('unsaved-input');
    listen(
      'pagehide',
      () => window !== top && hasNothingToLeave() && callWorker('agent', 'report', [], {}, 'untouched'),
    );
    // The worker forgot this document when it went into the back/forward cache.
    listen<PageTransitionEvent>('pageshow', ({ persisted }) => persisted && repeatSoon());
  });

  function check(): void {
    const report = currentReport();
    if (JSON.stringify(report) === reported) return;
    followLifecycle();
    reported = JSON.stringify(report);
    reportsSinceAction++;
    void callWorker('agent', 'report', report.flags, report.details, report.rule, report.tally, report.unheld).then(
      (arrived) => arrived || repeatSoon(),
    );
  }

  /** For changes that the page causes. One that never stops is heard less and less often; a discard always asks anew. */
  function checkSoon(): void {
    if (isWaiting) return;
    isWaiting = true;
    const run = () => {
      isWaiting = false;
      check();
    };
    setTimeout(run, Math.min(20 * 2 ** reportsSinceAction, 300_000));
  }

  function repeatSoon(): void {
    reported = undefined;
    checkSoon();
  }

  return {
    check,
    checkSoon,
    repeatSoon,
    noteAction(): void {
      reportsSinceAction = 0;
    },
    /**
     * For an answer to the worker's own question. It may overtake a report, so the next report is sent even if it is
     * the same.
     */
    answer(): Report {
      const report = currentReport();
      if (JSON.stringify(report) !== reported) repeatSoon();
      return report;
    },
  };
}
