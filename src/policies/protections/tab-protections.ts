import { reloads } from '../../aggregators/reload-history';
import { stateAges } from '../../decorators/page-live-state';
import { isNewTabPage, isWebUrl } from '../../graph/page-queries';
import { MINUTE, NEVER } from '../../time/clock';
import type { Protection } from './eligibility';
import { isShielded } from './shield-policy';

/** Protections that follow from what the browser says about the tab. */
export const TAB_PROTECTIONS: readonly Protection[] = [
  { id: 'active', stopsFreeze: true, holds: (page) => page.active && page.visible },
  { id: 'split-view', stopsFreeze: true, holds: (page) => page.visible && !page.active },
  { id: 'audible', stopsFreeze: true, holds: (page) => page.audible },
  {
    id: 'recently-audible',
    stopsFreeze: true,
    holds: (page) => !page.audible && (stateAges.get(page).audibleChangedAt ?? -NEVER) + MINUTE,
  },
  { id: 'pinned', setting: 'keepPinned', holds: (page) => page.pinned },
  { id: 'not-auto-discardable', holds: (page) => !page.autoDiscardable && !isShielded(page) },
  { id: 'not-committed', stopsFreeze: true, unforceable: true, holds: (page) => !page.committed },
  { id: 'not-web', stopsFreeze: true, holds: (page) => page.committed && !isWebUrl(page.url) && !isNewTabPage(page) },
  { id: 'crashed', stopsFreeze: true, unforceable: true, holds: (page) => page.crashed },
  { id: 'discard-failed', holds: (page) => page.discardError !== null },
  {
    // Without this, a tab that the user keeps going back to would be discarded and reloaded in a loop.
    id: 'just-reloaded',
    against: ['pressure', 'budget'],
    holds: (page) => !page.visible && page.visibilityChangedAt + reloads.get(page).respiteMs,
  },
  {
    id: 'recently-seen',
    against: ['pressure', 'budget'],
    holds: (page, { settings }) => !page.visible && page.visibilityChangedAt + settings().protectRecentMinutes * MINUTE,
  },
];
