// What a page has to lose, from what its frames say and what only the worker knows.
import { asksPasswordAfterInput, isFrozenUnasked, lostFrameWithInput } from '../../decorators/left-input';
import type { PageNode } from '../../graph/nodes';
import { gravestRule, type RuleName, WORK_RULES } from '../../graph/work-rules';
import type { PolicyContext } from '../policy';
import { siteRuleOf } from './page-settings';

const ignoresInput = (page: PageNode, context: PolicyContext) => Boolean(siteRuleOf(page, context)?.ignoreInput);

/** The doubts that no frame can report. */
function ownDoubts(page: PageNode): RuleName[] {
  const doubts: RuleName[] = [];
  if (asksPasswordAfterInput(page)) doubts.push('password-asked');
  if (lostFrameWithInput(page)) doubts.push('dismissed');
  if (isFrozenUnasked(page)) doubts.push('frozen');
  return doubts;
}

export const hasUnsavedInput = (page: PageNode, context: PolicyContext) =>
  page.flags.includes('unsaved-input') && !ignoresInput(page, context);

/** The user changed something, and nothing proves it safe or unsafe. */
export function isInDoubt(page: PageNode, context: PolicyContext): boolean {
  const mayHaveChanges = page.flags.includes('maybe-unsaved') || ownDoubts(page).length > 0;
  return mayHaveChanges && !page.flags.includes('unsaved-input') && !ignoresInput(page, context);
}

/** The rule that decides what the user's input in the page amounts to. Null if no frame has said. */
export function decidingRule(page: PageNode, context: PolicyContext): RuleName | null {
  const rules = [...page.frames].flatMap((frame) => (frame.current && frame.rule) || []);
  const rule = gravestRule([...rules, ...ownDoubts(page)]) ?? null;
  return rule && WORK_RULES[rule] !== 'nothing' && ignoresInput(page, context) ? 'waived' : rule;
}
