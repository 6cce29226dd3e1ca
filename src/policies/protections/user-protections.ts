import * as v from 'valibot';
import { PageData } from '../../graph/page-data';
import type { Protection } from './eligibility';
import { isIgnored, isInKeptGroup, isOnKeptSite } from './page-settings';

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
  {
    id: 'paused',
    against: ['timer', 'pressure', 'budget', 'startup'],
    stopsFreeze: 'automatic',
    holds: (_, { graph }) => graph.system.pausedUntil,
  },
  { id: 'settings-unread', stopsFreeze: 'automatic', holds: (_, { settingsProblem }) => settingsProblem() !== null },
  { id: 'kept-tab', stopsFreeze: 'automatic', shields: true, holds: (page) => keptTab.get(page).keptByUser },
  {
    id: 'kept-site',
    stopsFreeze: 'automatic',
    shields: true,
    holds: isOnKeptSite,
  },
  { id: 'kept-group', stopsFreeze: 'automatic', shields: true, holds: isInKeptGroup },
  {
    id: 'ignored-site',
    stopsFreeze: true,
    shields: true,
    alsoManual: true,
    holds: isIgnored,
  },
];
