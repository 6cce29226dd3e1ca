// Settings, and changes to them, in words.
import { dequal } from 'dequal';
import type { SettingName, Settings } from '../../settings/schema';
import { plainRule, type SiteRule } from '../../settings/site-rules';
import { delayText } from '../text/format';
import { t } from '../text/messages';

/** What it means to leave a number blank. */
export const blankText = (name: SettingName) => t(name === 'keepFreeMB' ? 'automatic' : 'no_change');

const ruleText = ({ discardAfterMinutes, ignoreInput }: SiteRule) =>
  [delayText(discardAfterMinutes), ignoreInput && t('ignore_input')].filter(Boolean).join(' + ');

/** A line for each rule that comes, goes or changes. Of two rules with one pattern, only the first has any effect. */
function ruleChanges(before: readonly SiteRule[], after: readonly SiteRule[]): string[] {
  const byPattern = (rules: readonly SiteRule[]) =>
    new Map(rules.toReversed().map((rule) => [rule.pattern, plainRule(rule)]));
  const [old, now] = [byPattern(before), byPattern(after)];
  const describe = (rule?: SiteRule) => (rule ? ruleText(rule) : t('rule_none'));
  const lines = [...new Set([...after, ...before].map(({ pattern }) => pattern))]
    .filter((pattern) => !dequal(old.get(pattern), now.get(pattern)))
    .map((pattern) => `${t('rule_for', pattern)}: ${describe(old.get(pattern))} → ${describe(now.get(pattern))}`);
  const isReordered = !dequal(
    [...old.keys()].filter((pattern) => now.has(pattern)),
    [...now.keys()].filter((pattern) => old.has(pattern)),
  );
  return isReordered ? [...lines, t('rules_reordered')] : lines;
}

function valueText(name: SettingName, value: unknown): string {
  if (typeof value === 'boolean') return t(value ? 'yes' : 'no');
  return typeof value === 'number' ? t('number', value) : blankText(name);
}

/** What changes in one setting, a line at a time. */
export function changeLines(name: SettingName, before: Settings, after: Settings): string[] {
  if (name === 'siteRules') return ruleChanges(before.siteRules, after.siteRules);
  const [label, old, now] = [t(`setting_${name}`), before[name], after[name]];
  if (!Array.isArray(old) || !Array.isArray(now))
    return [`${label}: ${valueText(name, old)} → ${valueText(name, now)}`];
  return [
    ...now.filter((entry) => !old.includes(entry)).map((entry) => `${label}: ${t('list_gains', entry)}`),
    ...old.filter((entry) => !now.includes(entry)).map((entry) => `${label}: ${t('list_loses', entry)}`),
  ];
}

/** A warning for each site whose input would no longer keep its tabs. */
export function newlyIgnoredInput(before: Settings, after: Settings): string[] {
  const ignoring = ({ siteRules }: Settings) =>
    siteRules.flatMap(({ pattern, ignoreInput }) => (ignoreInput ? pattern : []));
  const known = new Set(ignoring(before));
  return ignoring(after).flatMap((pattern) => (known.has(pattern) ? [] : t('ignore_input_warning', pattern)));
}
