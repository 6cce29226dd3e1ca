import { isWebUrl } from '../../graph/page-queries';
import { MINUTE } from '../../time/clock';
import type { Protection } from '../eligibility';

/** Protections that follow from what the browser says about the tab. */
export const TAB_PROTECTIONS: readonly Protection[] = [
  { id: 'active', holds: (page) => page.active },
  { id: 'split-view', holds: (page) => page.visible && !page.active },
  { id: 'audible', holds: (page) => page.audible },
  {
    id: 'recently-audible',
    holds: (page) => !page.audible && page.audibleChangedAt !== null && page.audibleChangedAt + MINUTE,
  },
  { id: 'pinned', setting: 'keepPinned', holds: (page) => page.pinned },
  { id: 'not-auto-discardable', holds: (page) => !page.autoDiscardable && !page.shielded },
  { id: 'not-committed', alsoManual: true, holds: (page) => !page.committed },
  { id: 'not-web', holds: (page) => page.committed && !isWebUrl(page.url) },
  { id: 'crashed', alsoManual: true, holds: (page) => page.crashed },
  { id: 'discard-failed', holds: (page) => page.discardError !== null },
  {
    id: 'recently-seen',
    against: ['pressure'],
    holds: (page, { settings }) => !page.visible && page.visibilityChangedAt + settings().protectRecentMinutes * MINUTE,
  },
];
