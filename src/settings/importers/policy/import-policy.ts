import { message, type Wording } from '../../../messages/message';
import { SETTINGS } from '../../declarations';
import { checkSaved } from '../../schema';
import type { Imported } from '../imported';
import { isValues, notAList } from '../peer-values';
import { fromEdgePattern } from './edge-pattern';
import { type BrowserPolicy, EDGE_EXCEPTIONS, EXCEPTIONS, findPolicies, isSetting } from './find-policies';
import { typedAs, unwrapped } from './policy-values';
import { isNoFilter, isWiderInHeadroom } from './url-filter';

const isSiteList = ({ name }: BrowserPolicy) => !isSetting(name) || name === 'keepSites';
const shown = (value: unknown) => (typeof value === 'string' ? value : String(JSON.stringify(value))).slice(0, 200);
const typedValue = ({ name, value }: BrowserPolicy) =>
  typedAs(SETTINGS[isSetting(name) ? name : 'keepSites'].kind.managed, unwrapped(value));

/** chrome://policy also lists the values that lost to the one in force. */
function overruledValues({ name, value }: BrowserPolicy): Wording[] {
  const losers = isValues(value) ? [value.conflicts, value.superseded].flat().filter(isValues) : [];
  return losers.map((loser) => message('error_policy_overruled', name, shown(loser.value)));
}

function addSites(imported: Imported, policy: BrowserPolicy): void {
  const entries = typedValue(policy);
  if (!Array.isArray(entries)) throw notAList(policy.name);
  const isChromes = policy.name === EXCEPTIONS;
  for (const entry of entries) {
    const pattern = typeof entry === 'string' ? entry.trim() : undefined;
    if (pattern === undefined) imported.leftOut.push(message('error_not_a_site', shown(entry)));
    else if (policy.name === EDGE_EXCEPTIONS) {
      const own = fromEdgePattern(pattern);
      if (own) imported.sites.push({ original: pattern, pattern: own });
      else imported.leftOut.push(message('error_not_edge_pattern', shown(pattern)));
    } else if (isChromes && isNoFilter(pattern)) imported.leftOut.push(message('error_not_url_filter', shown(pattern)));
    else {
      const caveat =
        isChromes && isWiderInHeadroom(pattern) && message('error_pattern_wider_than_chromes', shown(pattern));
      imported.sites.push({ original: pattern, pattern, ...(caveat && { caveat }) });
    }
  }
}

/** Chrome's or Edge's list of exceptions, and Headroom's own policy. Undefined if the tree holds none. */
export function importPolicy(tree: unknown): Imported | undefined {
  const { policies, others } = findPolicies(tree);
  if (policies.length === 0) return undefined;
  const has = (list: string) => policies.some(({ name }) => name === list);
  const browser = has(EXCEPTIONS) ? 'error_source_chrome_policy' : has(EDGE_EXCEPTIONS) && 'error_source_edge_policy';
  const imported: Imported = {
    source: message(browser || 'error_source_own_policy'),
    settings: {},
    sites: [],
    leftOut: policies.flatMap(overruledValues),
  };
  for (const policy of policies.filter(isSiteList)) addSites(imported, policy);

  const settings = policies.filter((policy) => !isSiteList(policy));
  for (const policy of settings.toSorted((a, b) => Number(a.isRecommended) - Number(b.isRecommended))) {
    const value = typedValue(policy);
    // A policy in force also goes on without its invalid values.
    const { valid, problems } = checkSaved({ [policy.name]: value });
    const earlier = Object.entries(imported.settings).find(([name]) => name === policy.name);
    imported.leftOut.push(...problems);
    if (!earlier) Object.assign(imported.settings, valid);
    else if (JSON.stringify(earlier[1]) !== JSON.stringify(value))
      imported.leftOut.push(message('error_policy_overruled', policy.name, shown(value)));
  }
  if (imported.sites.length === 0 && settings.length === 0 && imported.leftOut.length === 0)
    imported.leftOut.push(message('error_policy_list_empty', policies[0]?.name ?? EXCEPTIONS));
  if (others.length > 0) imported.leftOut.push(message('error_policies_not_imported', [...new Set(others)].join(', ')));
  return imported;
}
