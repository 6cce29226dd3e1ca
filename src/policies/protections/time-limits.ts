// When the protections that do not last for ever give way.
import * as v from 'valibot';
import type { PageNode } from '../../graph/nodes';
import { PageData } from '../../graph/page-data';
import { canBeAsked } from '../../graph/page-queries';
import { FULL_STAKE } from '../../graph/work-rules';
import { HOUR, MINUTE, NEVER, SECOND } from '../../time/clock';
import type { PolicyContext } from '../policy';
import { stakeOf } from './work-verdict';

/** A page lifts these flags itself, by these times at the latest. */
const LONGEST = { download: 30 * MINUTE, upload: 12 * HOUR, 'wake-lock': 2 * HOUR, 'playing-media': 4 * HOUR };
export type BoundedFlag = keyof typeof LONGEST;

/** When the flag lapses if the page, being frozen or hung, is never heard from again. False if it does not hold. */
export function lapsesAt(page: PageNode, flag: BoundedFlag): number | boolean {
  if (!page.flags.includes(flag) || page.visible) return page.flags.includes(flag);
  const heardAt = [...page.frames].flatMap(({ flags, sampledAt }) => (flags?.includes(flag) ? sampledAt : []));
  return Math.max(page.visibilityChangedAt, ...heardAt) + LONGEST[flag];
}

/** When the page's leave listeners were last run. */
export const lastAsked = new PageData({
  name: 'lastAsked',
  version: 1,
  lasts: 'tab',
  fields: { at: v.fallback(v.number(), -1) },
});

/** Many pages answer the question by starting a save, which must have time to finish. */
const SHORTEST_GAP = 15 * SECOND;

/** When a page that objected may be asked again: each time that its time hidden has doubled. */
export function askAgainAt(page: PageNode): number {
  const askedAt = lastAsked.get(page).at;
  return canBeAsked(page) ? askedAt + Math.max(askedAt - page.visibilityChangedAt, SHORTEST_GAP) : NEVER;
}

/** When the timer may take a page with this stake. With `adaptive` off, every stake waits as long as a full one. */
export function stakeRunsOutAt(page: PageNode, context: PolicyContext, stake = stakeOf(page, context)): number {
  const { maybeUnsavedAfterMinutes, adaptive } = context.settings();
  const share = adaptive ? stake / FULL_STAKE : 1;
  return page.visibilityChangedAt + (maybeUnsavedAfterMinutes * MINUTE * share || NEVER);
}

/** Low memory and the budget need not wait for a tab in doubt, though the reclaimer leaves it to the last. */
export const lastResortAt = (_: PageNode, { settings }: PolicyContext) =>
  settings().maybeUnsavedAfterMinutes > 0 ? 0 : NEVER;

/** A page that never answers may be asleep with nothing to say so. One that Headroom may not ask is kept for good. */
export const silenceRunsOutAt = (page: PageNode, context: PolicyContext) =>
  page.isUnanswering && context.graph.system.hasSiteAccess ? stakeRunsOutAt(page, context, FULL_STAKE) : NEVER;
