import type { PageView } from '../../services/views';
import { t } from '../text/messages';

export const STANDINGS = ['kept', 'doubt', 'due'] as const;
export type Standing = (typeof STANDINGS)[number];

/** A pause stops only what is automatic, so it keeps no tab from the user's own buttons. */
export const ownReasons = ({ keptBecause }: PageView) => keptBecause.filter((reason) => reason !== 'paused');

/** Undefined for a discarded tab. "Free memory now" takes those that are due, and offers those in doubt. */
export function standingOf(tab: PageView): Standing | undefined {
  if (tab.state === 'discarded') return undefined;
  const reasons = ownReasons(tab);
  if (reasons.length === 0) return 'due';
  return reasons.every((reason) => reason === 'maybe-unsaved') ? 'doubt' : 'kept';
}

/** Tabs that nothing keeps are called due only if a timer awaits one of them. */
export function standingName(standing: Standing, tabs: readonly PageView[]): string {
  const isUntimed = standing === 'due' && tabs.length > 0 && tabs.every(({ dueAt }) => dueAt === null);
  return t(isUntimed ? 'standing_free' : `standing_${standing}`);
}

/** A tick, a question mark and the hands of a clock, so that nothing depends on colour. */
const GLYPHS = {
  kept: 'M-2.8 .2l1.9 2 3.7-4.2',
  doubt: 'M-1.8-1.7a1.8 1.8 0 1 1 2.6 1.6q-.8.4-.8 1M0 3.3v.1',
  due: 'M0-3.2V.2l2.3 1.4',
};

/** For use inside a drawing. Its centre is at `offset` in both directions. */
export function StandingMark({ standing, offset = 0 }: { standing: Standing; offset?: number }) {
  return (
    <g class={`standing ${standing}`} transform={`translate(${offset} ${offset})`}>
      <circle r={6} />
      <path d={GLYPHS[standing]} />
    </g>
  );
}

export function StandingIcon({ standing }: { standing: Standing }) {
  return (
    <svg class="standing-icon" width={14} height={14} viewBox="-7 -7 14 14" aria-hidden="true">
      <StandingMark standing={standing} />
    </svg>
  );
}
