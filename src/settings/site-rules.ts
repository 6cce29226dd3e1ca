import { siteMatcher } from './site-list';

export interface SiteRule {
  pattern: string;
  /** Exact, and 0 is never. */
  discardAfterMinutes?: number;
  ignoreInput?: boolean;
}

const matchers = new WeakMap<SiteRule, (address: string) => boolean>();

/** The first rule that matches wins. */
export function ruleFor(rules: readonly SiteRule[], address: string): SiteRule | undefined {
  return rules.find((rule) => {
    if (!matchers.has(rule)) matchers.set(rule, siteMatcher([rule.pattern]));
    return matchers.get(rule)?.(address);
  });
}

/** The rule without the fields that say nothing. */
export const plainRule = ({ pattern, discardAfterMinutes, ignoreInput }: SiteRule): SiteRule => ({
  pattern,
  ...(discardAfterMinutes !== undefined && { discardAfterMinutes }),
  ...(ignoreInput && { ignoreInput }),
});

/** The rules with this change made to the rule for exactly this pattern, which goes first so that it wins. */
export function withRule(rules: readonly SiteRule[], pattern: string, change: Omit<SiteRule, 'pattern'>): SiteRule[] {
  const rule = plainRule({ ...rules.find((rule) => rule.pattern === pattern), ...change, pattern });
  const others = rules.filter((rule) => rule.pattern !== pattern);
  return Object.keys(rule).length > 1 ? [rule, ...others] : others;
}
