import { useMemo, useState } from 'preact/hooks';
import type { PageView } from '../../services/views';
import { parseSiteList, siteMatcher } from '../../settings/site-list';
import type { SettingsForm } from '../live/use-settings';
import { Favicon } from '../parts/favicon';
import { clip, titleOf } from '../text/format';
import { plural, t } from '../text/messages';

const MOST_SHOWN = 8;

export function SiteList({ form, tabs }: { form: SettingsForm; tabs: readonly PageView[] }) {
  const [draft, setDraft] = useState<string>();
  const [failure, setFailure] = useState<string>();
  const text = draft ?? form.settings.keepSites.join('\n');
  const { entries, problems } = useMemo(() => {
    const lines = text
      .split('\n')
      .map((line, index) => ({ entry: line.trim(), number: index + 1 }))
      .filter(({ entry }) => entry);
    const entries = lines.map(({ entry }) => entry);
    const parsed = parseSiteList(entries);
    const problems = lines.flatMap(({ entry, number }, i) =>
      parsed[i] instanceof Error ? t('site_problem', number, clip(entry, 40), parsed[i].message) : [],
    );
    return { entries, problems };
  }, [text]);
  const matcher = siteMatcher(entries);
  const matching = tabs.filter((tab) => matcher(tab.url));
  const isLocked = form.locked.includes('keepSites');

  async function save() {
    if (draft === undefined || problems.length > 0) return;
    const problem = await form.save({ keepSites: entries });
    setFailure(problem);
    if (!problem) setDraft((latest) => (latest === draft ? undefined : latest));
  }

  return (
    <section class="card stack">
      <h2>
        <label for="keepSites">{t('setting_keepSites')}</label>
      </h2>
      <p id="keepSites-help" class="faint">
        {t(isLocked ? 'setting_locked' : 'help_keepSites')}
      </p>
      <textarea
        id="keepSites"
        rows={5}
        spellcheck={false}
        value={text}
        disabled={isLocked}
        aria-describedby="keepSites-help keepSites-problems"
        aria-invalid={problems.length > 0}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onBlur={save}
      />
      <div id="keepSites-problems" class="error" role="status">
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
    </section>
  );
}
