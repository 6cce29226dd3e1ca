import { message } from '../../messages/message';
import type { PageView } from '../../services/views';
import { LONGEST_TITLE, MOST_TITLES } from '../../settings/kinds';
import { refusalsIn, siteMatcher } from '../../settings/site-list';
import { caveatOf } from '../../settings/site-pattern';
import type { SettingsForm } from '../live/use-settings';
import { Favicon } from '../parts/favicon';
import { titleOf } from '../text/format';
import { plural, t } from '../text/messages';
import { LineList } from './line-list';

const MOST_SHOWN = 8;

function MatchingTabs({ entries, tabs }: { entries: string[]; tabs: readonly PageView[] }) {
  const matcher = siteMatcher(entries);
  const matching = tabs.filter((tab) => matcher(tab.url));
  return (
    <>
      <p class="faint">{plural('sites_matching', matching.length)}</p>
      <ul class="lines">
        {matching.slice(0, MOST_SHOWN).map((tab) => (
          <li key={tab.id} class="row">
            <Favicon url={tab.url} />
            <bdi class="one-line">{titleOf(tab)}</bdi>
          </li>
        ))}
        {matching.length > MOST_SHOWN && <li class="faint">{t('and_more', matching.length - MOST_SHOWN)}</li>}
      </ul>
    </>
  );
}

export function SiteList({
  form,
  name,
  tabs,
}: {
  form: SettingsForm;
  name: 'keepSites' | 'ignoreSites';
  tabs: readonly PageView[];
}) {
  return (
    <LineList {...{ form, name, caveatOf }} refusals={refusalsIn}>
      {(entries) => <MatchingTabs {...{ entries, tabs }} />}
    </LineList>
  );
}

function titleRefusal(title: string, index: number) {
  if (index >= MOST_TITLES) return message('error_too_many_titles', MOST_TITLES);
  return title.length > LONGEST_TITLE ? message('error_pattern_too_long', LONGEST_TITLE) : undefined;
}

export function GroupList({ form }: { form: SettingsForm }) {
  return <LineList form={form} name="keepGroups" refusals={(titles) => titles.map(titleRefusal)} />;
}
