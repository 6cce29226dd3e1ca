import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Wording } from '../../messages/message';
import type { SettingsForm } from '../live/use-settings';
import { errorText } from '../text/errors';
import { clip } from '../text/format';
import { t } from '../text/messages';
import { RowNote } from './row-note';
import { useEdit } from './use-edit';

const MOST_NOTES = 8;

const entriesIn = (text: string) => text.split('\n').flatMap((line) => line.trim() || []);

/** Shows a change that was made elsewhere, and keeps the lines that are not saved. */
function textOfList(list: readonly string[], replaced?: { draft: string; value: readonly string[] }): string {
  const known = new Set([...list, ...(replaced?.value ?? [])]);
  return [...list, ...entriesIn(replaced?.draft ?? '').filter((entry) => !known.has(entry))].join('\n');
}

interface Props {
  form: SettingsForm;
  name: 'keepSites' | 'ignoreSites' | 'keepGroups';
  /** For each entry, why it is refused, if it is. */
  refusals(entries: string[], saved: readonly string[]): (Wording | undefined)[];
  caveatOf?(entry: string): Wording | undefined;
  /** Shows what the entries amount to. */
  children?(entries: string[]): ComponentChildren;
}

/** A list with one entry to a line. A line that is wrong is named, and holds up no other. */
export function LineList({ form, name, refusals, caveatOf, children }: Props) {
  const { draft, saved, failure, isEdited, edit, commit } = useEdit(form, name, {
    draftOf: textOfList,
    settle(text, before) {
      const refused = refusals(entriesIn(text), before);
      return { draft: text, value: entriesIn(text).filter((_, index) => !refused[index]) };
    },
  });
  const { entries, problems, caveats } = useMemo(() => {
    const entries = entriesIn(draft);
    const numbers = draft.split('\n').flatMap((line, index) => (line.trim() ? index + 1 : []));
    const problems = refusals(entries, saved).flatMap((refusal, i) =>
      refusal ? t('site_problem', numbers[i] ?? 0, clip(entries[i] ?? '', 40), errorText(refusal)) : [],
    );
    return { entries, problems, caveats: entries.flatMap((entry) => caveatOf?.(entry) ?? []).map(errorText) };
  }, [draft, saved]);
  const isLocked = form.locked.includes(name);
  const Heading = name === 'keepSites' ? 'h2' : 'h3';

  return (
    <div class="stack">
      <Heading>
        <label for={name}>{t(`setting_${name}`)}</label>
      </Heading>
      <p id={`${name}-help`} class="faint">
        {t(isLocked ? 'setting_locked' : `help_${name}`)}
      </p>
      <textarea
        id={name}
        autofocus={location.hash === `#${name}`}
        spellcheck={false}
        value={draft}
        disabled={isLocked}
        aria-describedby={`${name}-help ${name}-notes`}
        aria-invalid={problems.length > 0}
        onInput={(event) => edit(event.currentTarget.value)}
        onBlur={commit}
      />
      <div class="row line-notes">
        <div id={`${name}-notes`} class="grow">
          <RowNote id={`${name}-note`} problem={failure} isUnsaved={isEdited} />
          <div role="status">
            {problems.slice(0, MOST_NOTES).map((problem) => (
              <p key={problem} class="error">
                {t('not_saved', problem)}
              </p>
            ))}
            {problems.length > MOST_NOTES && <p class="error">{t('and_more', problems.length - MOST_NOTES)}</p>}
            {[...new Set(caveats)].slice(0, MOST_NOTES).map((caveat) => (
              <p key={caveat} class="warning">
                {caveat}
              </p>
            ))}
          </div>
          {children?.(entries)}
        </div>
        <button type="button" aria-disabled={!isEdited} onClick={commit}>
          {t(isEdited || problems.length > 0 ? 'save' : 'saved')}
        </button>
      </div>
    </div>
  );
}
