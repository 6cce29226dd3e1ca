import type { FrameFlag, WorkDetails } from '../../graph/frame-flags';
import {
  FREE_PRESSES,
  FULL_STAKE,
  gravestRule,
  NO_TALLY,
  type RuleName,
  type Tally,
  WORK_RULES,
} from '../../graph/work-rules';
import { FEW_WORDS, ruleFor } from './change-rules';
import { isWrite, type NamedChange, type Observations } from './observations';
import { inProgressUntil } from './progress';

export interface Verdict {
  /** Each kind of thing that the frame has to lose, with the name of its first field, file or request. */
  details: WorkDetails;
  rule: RuleName;
  tally: Tally;
}

/** Each change's rule. Many short entries, as in a list or a sheet, add up to work. */
export function rulesFor(changes: readonly NamedChange[]): RuleName[] {
  const rules = changes.map(ruleFor);
  const words = changes.reduce((sum, { words = 0 }, i) => sum + (rules[i] === 'few-words' ? words : 0), 0);
  return rules.map((rule) => (rule === 'few-words' && words > FEW_WORDS ? 'unsent-text' : rule));
}

export function judge({ now, changes, transfers, objected }: Observations): Verdict {
  const details: WorkDetails = {};
  const found = (flag: FrameFlag, detail: string) => {
    details[flag] ||= detail;
  };
  const tally = { ...NO_TALLY };
  const rules = rulesFor(changes);
  for (const [i, change] of changes.entries()) {
    const rule = rules[i] as RuleName;
    if (rule === 'counted') {
      tally.changes = Math.min(tally.changes + (change.tally?.changes ?? 0), FULL_STAKE);
      tally.presses = Math.min(tally.presses + (change.tally?.presses ?? 0), FULL_STAKE + FREE_PRESSES);
    } else if (WORK_RULES[rule] === 'doubt') found('maybe-unsaved', '');
    else if (WORK_RULES[rule] === 'work')
      found(change.kind === 'recording' ? 'recording' : 'unsaved-input', change.label);
  }
  for (const transfer of transfers) {
    if (inProgressUntil(transfer) <= now) continue;
    // The query may hold what was typed.
    const address = transfer.url.replace(/^\w+:\/\/|[?#].*/g, '');
    found(isWrite(transfer) ? 'upload' : 'download', `${transfer.method} ${address}`);
  }
  if (objected) found('leave-warning', '');
  // Whether the tally is a stake depends on the tab's other frames too, so the worker says.
  return { details, tally, rule: gravestRule(rules.filter((rule) => rule !== 'counted')) ?? 'only-read' };
}
