import { reloads } from '../../aggregators/reload-history';
import { stateAges } from '../../decorators/page-live-state';
import { isNewTabPage, isScriptedUrl, isWebUrl } from '../../graph/page-queries';
import { MINUTE, NEVER } from '../../time/clock';
import { type Protection, whenOn } from './eligibility';
import { isShielded } from './shield-policy';

/** Protections that follow from what the browser says about the tab. */
export const TAB_PROTECTIONS: readonly Protection[] = [
  { id: 'active', classes: ['spared', 'running'], holds: (page) => page.active && page.visible },
  { id: 'split-view', classes: ['spared', 'running'], holds: (page) => page.visible && !page.active },
  { id: 'audible', classes: ['spared', 'running'], holds: (page) => page.audible },
  {
    id: 'recently-audible',
    classes: ['spared', 'running'],
    holds: (page) => !page.audible && (stateAges.get(page).audibleChangedAt ?? -NEVER) + MINUTE,
  },
  { id: 'pinned', classes: ['spared'], holds: whenOn('keepPinned', (page) => page.pinned) },
  { id: 'not-auto-discardable', classes: ['spared'], holds: (page) => !page.autoDiscardable && !isShielded(page) },
  { id: 'not-committed', classes: ['broken'], holds: (page) => !page.committed },
  {
    id: 'not-web',
    classes: ['spared', 'running'],
    holds: (page, { graph }) =>
      page.committed && !isNewTabPage(page) && !(graph.system.hasFileAccess ? isScriptedUrl : isWebUrl)(page.url),
  },
  { id: 'crashed', classes: ['broken'], holds: (page) => page.crashed },
  { id: 'discard-failed', classes: ['spared'], holds: (page) => page.discardError !== null },
  {
    // Without this, a tab that the user keeps going back to would be discarded and reloaded in a loop.
    id: 'just-reloaded',
    classes: ['recent'],
    holds: (page) => !page.visible && page.visibilityChangedAt + reloads.get(page).sparedForMs,
  },
  {
    id: 'recently-seen',
    classes: ['recent'],
    holds: (page, { settings }) => !page.visible && page.visibilityChangedAt + settings().protectRecentMinutes * MINUTE,
  },
];
