import type { PageView } from '../../services/views';

export const STANDINGS = ['kept', 'doubt', 'due'] as const;
export type Standing = (typeof STANDINGS)[number];

/** Undefined for a tab that is discarded, or that nothing keeps and no timer awaits. */
export function standingOf({ state, keptBecause, dueAt }: PageView): Standing | undefined {
  if (state === 'discarded') return undefined;
  if (keptBecause.length === 0) return dueAt === null ? undefined : 'due';
  return keptBecause.every((reason) => reason === 'maybe-unsaved') ? 'doubt' : 'kept';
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
