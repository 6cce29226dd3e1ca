// What a page has to lose, from what its frames say and what only the worker knows.
import * as v from 'valibot';
import { asksPasswordAfterInput, isFrozenUnheard, lostFrameWithInput } from '../../decorators/left-input';
import type { PageNode } from '../../graph/nodes';
import { PageData } from '../../graph/page-data';
import {
  FREE_PRESSES,
  FULL_STAKE,
  gravestRule,
  type RuleName,
  stakeOfTally,
  sumOfTallies,
  WORK_RULES,
} from '../../graph/work-rules';
import type { PolicyContext } from '../policy';
import { siteRuleOf } from './page-settings';

const ignoresInput = (page: PageNode, context: PolicyContext) => Boolean(siteRuleOf(page, context)?.ignoreInput);

/** The full stakes that no frame can report. */
function ownDoubts(page: PageNode): RuleName[] {
  const doubts: RuleName[] = [];
  if (asksPasswordAfterInput(page)) doubts.push('password-asked');
  if (lostFrameWithInput(page)) doubts.push('dismissed');
  if (isFrozenUnheard(page)) doubts.push('frozen');
  return doubts;
}

/** The safety net could not take the page's text. That stands until the page has been shown again. */
const netFailure = new PageData({
  name: 'netFailure',
  version: 1,
  lasts: 'run',
  fields: { hiddenAt: v.fallback(v.nullable(v.number()), null) },
});

export const noteNetFailed = (page: PageNode) => netFailure.set(page, { hiddenAt: page.visibilityChangedAt });

const hasUnheldText = (page: PageNode) =>
  page.flags.includes('relies-on-net') && netFailure.get(page).hiddenAt === page.visibilityChangedAt;

const showsWork = (page: PageNode) => page.flags.includes('unsaved-input') || hasUnheldText(page);

export const hasUnsavedInput = (page: PageNode, context: PolicyContext) =>
  showsWork(page) && !ignoresInput(page, context);

/** The changes that its frames have counted. A frozen page cannot be asked if it minds, so there every press counts. */
function countedChanges(page: PageNode): number {
  const tallies = [...page.frames].flatMap(({ current, tally }) => (current ? tally : []));
  return stakeOfTally(sumOfTallies(tallies), page.frozen ? 0 : FREE_PRESSES);
}

/** How many changes the page may have to lose, from 0 to `FULL_STAKE`. Work is a full stake too. */
export function stakeOf(page: PageNode, context: PolicyContext): number {
  const { flags } = page;
  const isFull = flags.includes('unsaved-input') || flags.includes('maybe-unsaved') || ownDoubts(page).length > 0;
  const stake = isFull ? FULL_STAKE : countedChanges(page);
  return stake > 0 && ignoresInput(page, context) ? 0 : stake;
}

/** The user changed something, and nothing proves it safe or unsafe. */
export const isInDoubt = (page: PageNode, context: PolicyContext) => !showsWork(page) && stakeOf(page, context) > 0;

/** The rule that decides what the user's input in the page amounts to. Null if no frame has said. */
export function decidingRule(page: PageNode, context: PolicyContext): RuleName | null {
  const rules = [...page.frames].flatMap((frame) => (frame.current && frame.rule) || []);
  if (countedChanges(page) > 0 && !page.flags.includes('maybe-unsaved')) rules.push('counted');
  if (hasUnheldText(page)) rules.push('not-held');
  const rule = gravestRule([...rules, ...ownDoubts(page)]) ?? null;
  return rule && WORK_RULES[rule] !== 'nothing' && ignoresInput(page, context) ? 'waived' : rule;
}
