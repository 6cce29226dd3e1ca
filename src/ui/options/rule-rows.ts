// The site rules as they are being edited. A row that is wrong leaves its last good rule in force.
import { dequal } from 'dequal';
import { minutes, orNull } from '../../settings/kinds';
import { refusalsIn } from '../../settings/site-list';
import { plainRule, type SiteRule } from '../../settings/site-rules';
import { textOfNumber } from '../parts/number-field';
import { errorText } from '../text/errors';
import { t } from '../text/messages';
import { amountIn, problemWith } from './typed-amounts';
import type { Editor } from './use-edit';

export interface RuleRow {
  /** It stays with the row as that moves, so that the focus can. */
  key: string;
  pattern: string;
  minutes: string;
  ignoreInput: boolean;
  /** Missing until the row has been saved. */
  inForce?: SiteRule;
}

export const rowOf = (rule?: SiteRule): RuleRow => ({
  key: `rule-${crypto.randomUUID()}`,
  pattern: rule?.pattern ?? '',
  minutes: textOfNumber(rule?.discardAfterMinutes),
  ignoreInput: rule?.ignoreInput ?? false,
  inForce: rule,
});

const ruleOf = ({ pattern, minutes, ignoreInput }: RuleRow) =>
  plainRule({ pattern: pattern.trim(), discardAfterMinutes: amountIn(minutes) ?? undefined, ignoreInput });

export const isInForce = (row: RuleRow) => row.inForce !== undefined && dequal(ruleOf(row), plainRule(row.inForce));

/** For each row, what is wrong with its two fields. */
export function problemsIn(rows: readonly RuleRow[], saved: readonly SiteRule[]) {
  const patterns = rows.map(({ pattern }) => pattern.trim());
  return refusalsIn(
    patterns,
    saved.map(({ pattern }) => pattern),
  ).map((refusal, index) => {
    const delay = problemWith(rows[index]?.minutes ?? '', orNull(minutes));
    return {
      pattern: refusal && (patterns[index] ? `${t('rule_pattern')}: ${errorText(refusal)}` : t('rule_needs_site')),
      minutes: delay && `${t('rule_minutes')}: ${delay}`,
    };
  });
}

export const RULES_EDITOR: Editor<SiteRule[], RuleRow[]> = {
  draftOf(rules, replaced) {
    const earlier = new Set(replaced?.draft);
    const rows = rules.map((rule) => {
      const same = [...earlier].find(({ inForce }) => dequal(inForce, rule));
      return same && earlier.delete(same) ? same : rowOf(rule);
    });
    return [...rows, ...[...earlier].filter(({ inForce }) => !inForce)];
  },
  settle(rows, saved) {
    const draft = problemsIn(rows, saved).map(({ pattern, minutes }, index) => {
      const row = rows[index] as RuleRow;
      return pattern || minutes ? row : { ...rowOf(ruleOf(row)), key: row.key };
    });
    return { draft, value: draft.flatMap(({ inForce }) => inForce ?? []) };
  },
};
