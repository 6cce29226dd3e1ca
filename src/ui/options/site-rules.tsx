import { dequal } from 'dequal';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { caveatOf } from '../../settings/site-pattern';
import type { SettingsForm } from '../live/use-settings';
import { NumberField } from '../parts/number-field';
import { errorText } from '../text/errors';
import { t } from '../text/messages';
import { RowNote } from './row-note';
import { isInForce, problemsIn, RULES_EDITOR, type RuleRow, rowOf } from './rule-rows';
import { useEdit } from './use-edit';

const ADD_BUTTON = '#add-rule';

/** Returns a function that names the element to focus once it has been drawn. */
function useLaterFocus(): (selector: string) => void {
  const wanted = useRef('');
  useLayoutEffect(() => {
    if (wanted.current) document.querySelector<HTMLElement>(wanted.current)?.focus();
    wanted.current = '';
  });
  return (selector) => {
    wanted.current = selector;
  };
}

/** The rules in their order. Each row is saved by itself, and says so if it is not. */
export function SiteRules({ form }: { form: SettingsForm }) {
  const { draft: rows, saved, failure, edit, commit } = useEdit(form, 'siteRules', RULES_EDITOR);
  const problems = useMemo(() => problemsIn(rows, saved), [rows, saved]);
  const focusLater = useLaterFocus();
  const isLocked = form.locked.includes('siteRules');

  function rearrange(next: RuleRow[], focused: string): void {
    focusLater(focused);
    edit(next);
    void commit();
  }
  function add(): void {
    const added = rowOf();
    rearrange([...rows, added], `#${added.key} input`);
  }

  function ruleRow(row: RuleRow, index: number) {
    const change = (changes: Partial<RuleRow>) => edit(rows.with(index, { ...row, ...changes }));
    const others = rows.toSpliced(index, 1);
    const neighbour = others[index] ?? others.at(-1);
    const { pattern: patternProblem, minutes: minutesProblem } = problems[index] ?? {};
    const caveat = caveatOf(row.pattern);
    const note = `${row.key}-note`;
    return (
      <div key={row.key} id={row.key}>
        <fieldset class="row rule" aria-label={t('rule_numbered', index + 1)} disabled={isLocked}>
          <input
            type="text"
            class="grow"
            aria-label={t('rule_pattern')}
            placeholder={t('rule_pattern')}
            spellcheck={false}
            aria-describedby={note}
            aria-invalid={Boolean(patternProblem)}
            value={row.pattern}
            onInput={({ currentTarget }) => change({ pattern: currentTarget.value })}
            onChange={commit}
            onBlur={commit}
          />
          <NumberField
            aria-label={t('rule_minutes')}
            placeholder={t('rule_minutes')}
            aria-describedby={note}
            aria-invalid={Boolean(minutesProblem)}
            text={row.minutes}
            onEdit={(minutes) => change({ minutes })}
            onDone={commit}
          />
          <label class="row">
            <input
              type="checkbox"
              checked={row.ignoreInput}
              onChange={({ currentTarget }) => {
                change({ ignoreInput: currentTarget.checked });
                void commit();
              }}
            />
            {t('ignore_input')}
          </label>
          <button
            type="button"
            class="move"
            aria-label={t('rule_up')}
            aria-disabled={index === 0}
            onClick={() => index > 0 && rearrange(others.toSpliced(index - 1, 0, row), `#${row.key} .move`)}
          >
            ↑
          </button>
          <button
            type="button"
            aria-label={t('rule_remove')}
            onClick={() => rearrange(others, neighbour ? `#${neighbour.key} input` : ADD_BUTTON)}
          >
            ×
          </button>
        </fieldset>
        <RowNote
          id={note}
          problem={
            patternProblem ?? minutesProblem ?? (saved.some((rule) => dequal(rule, row.inForce)) ? undefined : failure)
          }
          isUnsaved={!isInForce(row)}
          caveat={caveat && errorText(caveat)}
        />
      </div>
    );
  }

  return (
    <div class="stack">
      <h3>{t('setting_siteRules')}</h3>
      <p class="faint">{t(isLocked ? 'setting_locked' : 'help_siteRules')}</p>
      <div>{rows.map(ruleRow)}</div>
      <div class="row">
        <button type="button" id={ADD_BUTTON.slice(1)} disabled={isLocked} onClick={add}>
          {t('rule_add')}
        </button>
        <RowNote id="siteRules-note" problem={failure} isUnsaved={false} />
      </div>
    </div>
  );
}
