import { useState } from 'preact/hooks';
import { isWebUrl } from '../../graph/page-queries';
import type { PageView } from '../../services/views';
import type { Settings } from '../../settings/schema';
import { ruleFor, withRule } from '../../settings/site-rules';
import { canInvestigate, investigate } from '../investigate/investigate-button';
import type { SettingsForm } from '../live/use-settings';
import { Question } from '../parts/dialog';
import { useEscape } from '../parts/use-escape';
import { useTabActions } from '../tabs/tab-actions';
import { delayText, hostOf } from '../text/format';
import { t } from '../text/messages';
import './site-menu.css';

const MENU = 'site-menu';
const DELAYS = [5, 15, 60, 240, 1440];

function Choice({ label, isOn, onClick }: { label: string; isOn?: boolean; onClick(): void }) {
  return (
    <button type="button" popovertarget={MENU} popovertargetaction="hide" aria-pressed={isOn} onClick={onClick}>
      {label}
    </button>
  );
}

/** What can be set for the current tab's site. */
export function SiteMenu({ tab, form }: { tab: PageView; form: SettingsForm }) {
  const { say } = useTabActions();
  const [unconfirmed, setUnconfirmed] = useState<{
    patch: Partial<Settings>;
    losesWork: boolean;
    namesSite: boolean;
  }>();
  const [isOpen, setOpen] = useState(false);
  useEscape(isOpen, () => document.getElementById(MENU)?.hidePopover());
  const site = hostOf(tab.url);
  const { siteRules, keepSites } = form.settings;
  const { discardAfterMinutes, ignoreInput = false } = ruleFor(siteRules, tab.url) ?? {};
  const isKept = keepSites.includes(site) || tab.keptBecause.includes('kept-site');
  const isIgnored = form.settings.ignoreSites.includes(site) || tab.keptBecause.includes('ignored-site');

  async function save(patch: Partial<Settings>): Promise<void> {
    const problem = await form.save(patch);
    if (problem || patch.ignoreSites) say(problem ?? t('ignore_needs_reload'));
  }
  function change(patch: Partial<Settings>, losesWork = false): void {
    // The settings are on disk, where nothing about an incognito tab may go unasked.
    const namesSite = tab.incognito && JSON.stringify(patch).includes(`"${site}"`);
    if (losesWork || namesSite) setUnconfirmed({ patch, losesWork, namesSite });
    else void save(patch);
  }
  // A rule for the site replaces any wider rule, so it starts as a copy of that one.
  const ruleWith = (changes: Parameters<typeof withRule>[2]) => ({
    siteRules: withRule(siteRules, site, { discardAfterMinutes, ignoreInput, ...changes }),
  });
  function toggleIn(name: 'keepSites' | 'ignoreSites', isOn: boolean, alongWith: Partial<Settings> = {}): void {
    const sites = form.settings[name];
    if (isOn && !sites.includes(site)) say(t('kept_by_pattern'));
    else change({ ...alongWith, [name]: isOn ? sites.filter((entry) => entry !== site) : [...sites, site] });
  }
  function chooseDelay(minutes: number | undefined): void {
    const rule = ruleWith({ discardAfterMinutes: minutes });
    if (isKept) toggleIn('keepSites', true, rule);
    else change(rule);
  }

  return (
    <>
      <button type="button" class="small opens-menu" popovertarget={MENU} disabled={!isWebUrl(tab.url)}>
        {t('this_site')}
      </button>
      <section
        id={MENU}
        popover="auto"
        class="card site-menu"
        aria-label={t('this_site')}
        onBeforeToggle={({ newState }) => setOpen(newState === 'open')}
      >
        <h2 class="one-line faint">{site}</h2>
        <Choice label={t('keep_site')} isOn={isKept} onClick={() => toggleIn('keepSites', isKept)} />
        {[...new Set([undefined, ...DELAYS, discardAfterMinutes])].map((minutes) => (
          <Choice
            key={minutes ?? 'usual'}
            label={delayText(minutes)}
            isOn={!isKept && minutes === discardAfterMinutes}
            onClick={() => chooseDelay(minutes)}
          />
        ))}
        <hr />
        <Choice
          label={t('ignore_input')}
          isOn={ignoreInput}
          onClick={() => change(ruleWith({ ignoreInput: !ignoreInput }), !ignoreInput)}
        />
        <Choice label={t('ignore_site')} isOn={isIgnored} onClick={() => toggleIn('ignoreSites', isIgnored)} />
        {canInvestigate(tab) && (
          <>
            <hr />
            <Choice label={t('investigate_tab')} onClick={() => investigate(tab)} />
          </>
        )}
      </section>
      {unconfirmed && (
        <Question
          title={t(unconfirmed.losesWork ? 'ignore_input' : 'incognito_title')}
          confirmLabel={t('save')}
          onConfirm={() => save(unconfirmed.patch)}
          onClose={() => setUnconfirmed(undefined)}
        >
          {unconfirmed.losesWork && <p>{t('ignore_input_warning', site)}</p>}
          {unconfirmed.namesSite && <p>{t('incognito_body', site)}</p>}
        </Question>
      )}
    </>
  );
}
