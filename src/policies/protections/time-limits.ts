import type { PageNode } from '../../graph/nodes';
import { HOUR, MINUTE } from '../../time/clock';

/** A page lifts these flags itself, by these times at the latest. */
const LONGEST = { download: 30 * MINUTE, upload: 12 * HOUR, 'wake-lock': 2 * HOUR, 'playing-media': 4 * HOUR };
export type BoundedFlag = keyof typeof LONGEST;

/** When the flag lapses if the page, being frozen or hung, is never heard from again. False if it does not hold. */
export function lapsesAt(page: PageNode, flag: BoundedFlag): number | boolean {
  if (!page.flags.includes(flag) || page.visible) return page.flags.includes(flag);
  const heardAt = [...page.frames].flatMap(({ flags, sampledAt }) => (flags?.includes(flag) ? sampledAt : []));
  return Math.max(page.visibilityChangedAt, ...heardAt) + LONGEST[flag];
}
