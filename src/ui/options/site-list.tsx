import { useMemo, useState } from 'preact/hooks';
import type { PageView } from '../../services/views';
import { parseSiteList, siteMatcher } from '../../settings/site-list';
import type { SettingsForm } from '../live/use-settings';
import { Favicon } from '../parts/favicon';
import { errorText } from '../text/errors';
import { clip, titleOf } from '../text/format';
import { plural, t } from '../text/messages';

const MOST_SHOWN = 8;

export function SiteList({
  form,
  name,
  tabs,
}: {
  form: SettingsForm;
  name: 'keepSites' | 'ignoreSites';
  tabs: readonly PageView[];
}) {
  const [draft, setDraft] = useState<string>();
  const [failure, setFailure] = useState<string>();
  const text = draft ?? form.settings[name].join('\n');
  const { entries, problems } = useMemo(() => {
    const lines = text
      .split('\n')
      .map((line, index) => ({ entry: line.trim(), number: index + 1 }))
      .filter(({ entry }) => entry);
    const entries = lines.map(({ entry }) => entry);
    const parsed = parseSiteList(entries, form.settings[name]);
    const problems = lines.flatMap(({ entry, number }, i) =>
      parsed[i] instanceof Error ? t('site_problem', number, clip(entry, 40), errorText(parsed[i].text)) : [],
    );
    return { entries, problems };
  }, [text, form.settings[name]]);
  const matcher = siteMatcher(entries);
  const matching = tabs.filter((tab) => matcher(tab.url));
  const isLocked = form.locked.includes(name);

  const Heading = name === 'keepSites' ? 'h2' : 'h3';

  async function save() {
    if (draft === undefined || problems.length > 0) return;
    const problem = await form.save({ [name]: entries });
    setFailure(problem);
    if (!problem) setDraft((latest) => (latest === draft ? undefined : latest));
  }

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
        rows={name === 'keepSites' ? 4 : 2}
        autofocus={location.hash === `#${name}`}
        spellcheck={false}
        value={text}
        disabled={isLocked}
        aria-describedby={`${name}-help ${name}-problems`}
        aria-invalid={problems.length > 0}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onBlur={save}
      />
      <div id={`${name}-problems`} class="error" role="status">
        {[...problems.slice(0, MOST_SHOWN), failure].map((problem) => problem && <p key={problem}>{problem}</p>)}
      </div>
      <div class="row">
        <p class="grow faint">{plural('sites_matching', matching.length)}</p>
        <button type="button" disabled={draft === undefined || problems.length > 0} onClick={save}>
          {t(draft === undefined ? 'saved' : 'save')}
        </button>
      </div>
      <ul class="lines">
        {matching.slice(0, MOST_SHOWN).map((tab) => (
          <li key={tab.id} class="row">
            <Favicon url={tab.url} />
            <bdi class="one-line">{titleOf(tab)}</bdi>
          </li>
        ))}
      </ul>
    </div>
  );
}
