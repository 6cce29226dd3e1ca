import { AttachedData } from '../../graph/attached-data';
import type { PageNode } from '../../graph/nodes';
import { siteMatcher } from '../../settings/site-list';
import type { Protection } from '../eligibility';

const lastMatch = new AttachedData<PageNode, { url: string; patterns: readonly string[]; matches: boolean }>();

function isOnKeptSite(page: PageNode, patterns: readonly string[]): boolean {
  if (patterns.length === 0) return false;
  const last = lastMatch.get(page);
  if (last?.url === page.url && last.patterns === patterns) return last.matches;
  const matches = siteMatcher(patterns)(page.url);
  lastMatch.set(page, { url: page.url, patterns, matches });
  return matches;
}

/** Protections that the user asked for. */
export const USER_PROTECTIONS: readonly Protection[] = [
  {
    id: 'paused',
    against: ['timer', 'pressure', 'budget', 'startup'],
    stopsFreeze: true,
    holds: (_, { graph }) => graph.system.pausedUntil,
  },
  { id: 'kept-tab', stopsFreeze: true, shields: true, holds: (page) => page.keptByUser },
  {
    id: 'kept-site',
    stopsFreeze: true,
    shields: true,
    holds: (page, { settings }) => isOnKeptSite(page, settings().keepSites),
  },
];
