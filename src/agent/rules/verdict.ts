import type { FrameFlag, WorkDetails } from '../../graph/frame-flags';
import { gravestRule, type RuleName, WORK_RULES } from '../../graph/work-rules';
import { ruleFor } from './change-rules';
import { isWrite, type Observations } from './observations';
import { inProgressUntil } from './progress';

/** What a frame has to lose: each kind, with the name of its first field, file or request, and the deciding rule. */
export function judge({ now, changes, transfers, objected }: Observations): { details: WorkDetails; rule: RuleName } {
  const details: WorkDetails = {};
  const found = (flag: FrameFlag, detail: string) => {
    details[flag] ||= detail;
  };
  const rules = changes.map((change) => {
    const rule = ruleFor(change);
    if (WORK_RULES[rule] === 'doubt') found('maybe-unsaved', '');
    if (WORK_RULES[rule] === 'work') found(change.kind === 'recording' ? 'recording' : 'unsaved-input', change.label);
    return rule;
  });
  for (const transfer of transfers) {
    if (inProgressUntil(transfer) <= now) continue;
    // The query may hold what was typed.
    const address = transfer.url.replace(/^\w+:\/\/|[?#].*/g, '');
    found(isWrite(transfer) ? 'upload' : 'download', `${transfer.method} ${address}`);
  }
  if (objected) found('leave-warning', '');
  return { details, rule: gravestRule(rules) ?? 'only-read' };
}
