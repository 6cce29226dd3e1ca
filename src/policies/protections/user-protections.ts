import * as v from 'valibot';
import { PageData } from '../../graph/page-data';
import type { Protection } from './eligibility';
import { isIgnored, isInKeptGroup, isOnKeptSite } from './page-settings';
import { isRecentTab } from './recent-tabs';

export const keptTab = new PageData({
  name: 'kept',
  version: 1,
  lasts: 'page',
  fields: {
    keptByUser: v.fallback(v.boolean(), false),
  },
});

/** Protections that the user asked for. */
export const USER_PROTECTIONS: readonly Protection[] = [
  { id: 'paused', classes: ['paused'], holds: (_, { graph }) => graph.system.pausedUntil },
  { id: 'settings-unread', classes: ['spared', 'paused'], holds: (_, context) => context.settingsProblem() !== null },
  { id: 'kept-tab', classes: ['chosen'], holds: (page) => keptTab.get(page).keptByUser },
  { id: 'kept-site', classes: ['chosen'], holds: isOnKeptSite },
  { id: 'kept-group', classes: ['chosen'], holds: isInKeptGroup },
  { id: 'ignored-site', classes: ['chosen', 'unseen'], holds: isIgnored },
  { id: 'recent-tab', classes: ['wanted'], holds: isRecentTab },
];
