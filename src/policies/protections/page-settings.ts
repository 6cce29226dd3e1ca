// What the settings say about one page.
import { AttachedData } from '../../graph/attached-data';
import type { PageNode } from '../../graph/nodes';
import { isWebUrl } from '../../graph/page-queries';
import { siteMatcher } from '../../settings/site-list';
import { ruleFor } from '../../settings/site-rules';
import { MINUTE, NEVER } from '../../time/clock';
import type { PolicyContext } from '../policy';

/** Remembers each page's last answer, since settings are consulted far more often than pages move. */
function byAddress<Entry, Answer>(look: (list: readonly Entry[], url: string) => Answer) {
  const known = new AttachedData<PageNode, { url: string; list: readonly Entry[]; answer: Answer }>();
  return (page: PageNode, list: readonly Entry[]): Answer | undefined => {
    if (list.length === 0) return undefined;
    const last = known.get(page);
    if (last?.url === page.url && last.list === list) return last.answer;
    const answer = look(list, page.url);
    known.set(page, { url: page.url, list, answer });
    return answer;
  };
}

const isListed = (patterns: readonly string[], url: string) => siteMatcher(patterns)(url);
const [onKeptSite, onIgnoredSite, ruleOnSite] = [byAddress(isListed), byAddress(isListed), byAddress(ruleFor)];
const onAllowedSite = byAddress(isListed);

export const isOnKeptSite = (page: PageNode, { settings }: PolicyContext) =>
  Boolean(onKeptSite(page, settings().keepSites));

export const siteRuleOf = (page: PageNode, { settings }: PolicyContext) => ruleOnSite(page, settings().siteRules);

/** The user withholds Headroom's access to its site, so what it once said cannot be checked again. */
export const isOutOfReach = (page: PageNode, { graph: { system } }: PolicyContext) =>
  !system.hasSiteAccess && isWebUrl(page.url) && !onAllowedSite(page, system.allowedSites);

/** Headroom cannot look into it, or into a frame of it that the user may have been in. */
export function isIgnored(page: PageNode, { settings }: PolicyContext): boolean {
  const { ignoreSites } = settings();
  if (onIgnoredSite(page, ignoreSites)) return true;
  const mayHaveEntered = ignoreSites.length > 0 && page.flags.includes('entered-frame');
  return mayHaveEntered && [...page.frames].some(({ url }) => isListed(ignoreSites, url));
}

const groupOf = (page: PageNode, { graph }: PolicyContext) => graph.system.groups.find(({ id }) => id === page.groupId);

export function isInKeptGroup(page: PageNode, context: PolicyContext): boolean {
  const plain = (title: string) => title.trim().toLowerCase();
  const title = groupOf(page, context)?.title;
  return title !== undefined && context.settings().keepGroups.some((kept) => plain(kept) === plain(title));
}

export type DelaySource = 'setting' | 'site-rule' | 'collapsed' | 'battery';

/** A site's rule is exact. Otherwise a collapsed group or the battery may shorten `usual`. */
export function delayOf(
  page: PageNode,
  context: PolicyContext,
  usual: () => number,
): { ms: number; source: DelaySource } {
  const ruled = siteRuleOf(page, context)?.discardAfterMinutes;
  if (ruled !== undefined) return { ms: ruled * MINUTE || NEVER, source: 'site-rule' };
  const { collapsedAfterMinutes, onBatteryAfterMinutes } = context.settings();
  const shorter = [
    ['collapsed', collapsedAfterMinutes !== null && groupOf(page, context)?.collapsed && collapsedAfterMinutes],
    ['battery', context.graph.system.onBattery && onBatteryAfterMinutes],
  ] as const;
  let delay: ReturnType<typeof delayOf> = { ms: usual(), source: 'setting' };
  for (const [source, minutes] of shorter)
    if (typeof minutes === 'number' && minutes * MINUTE < delay.ms) delay = { ms: minutes * MINUTE, source };
  return delay;
}
