import { MINUTE } from '../../time/clock';
import type { Protection } from '../eligibility';

export const isWebUrl = (url: string) => /^https?:/.test(url);

/** Protections that follow from what the browser says about the tab. */
export const TAB_PROTECTIONS: readonly Protection[] = [
  { id: 'active', holds: (page) => page.active },
  { id: 'split-view', holds: (page) => page.visible && !page.active },
  { id: 'audible', holds: (page) => page.audible },
  {
    id: 'recently-audible',
    holds: (page) => !page.audible && page.audibleChangedAt !== null && page.audibleChangedAt + MINUTE,
  },
  { id: 'pinned', holds: (page) => page.pinned },
  { id: 'not-auto-discardable', holds: (page) => !page.autoDiscardable },
  { id: 'not-committed', holds: (page) => !page.committed },
  { id: 'not-web', holds: (page) => page.committed && !isWebUrl(page.url) },
  { id: 'crashed', holds: (page) => page.crashed },
  { id: 'discard-failed', holds: (page) => page.discardError !== null },
  {
    id: 'recently-seen',
    against: ['pressure'],
    holds: (page, { settings }) => !page.visible && page.visibilityChangedAt + settings().protectRecentMinutes * MINUTE,
  },
];
