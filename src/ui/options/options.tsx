import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { remote } from '../../services/remote';
import { matchesPreset, PRESETS, type PresetName } from '../../settings/presets';
import '../theme.css';
import { LiveGate } from '../live/live-gate';
import type { Live } from '../live/use-live';
import { type SettingsForm, useSettings } from '../live/use-settings';
import { Brand } from '../parts/brand';
import { ConfirmButton } from '../parts/confirm-button';
import { ShortcutsNote } from '../parts/shortcuts-note';
import { showPage } from '../parts/show-page';
import { useTabActions } from '../tabs/tab-actions';
import { t } from '../text/messages';
import { roomText } from '../text/room-text';
import { Fields } from './fields';
import './options.css';
import { GroupList, SiteList } from './lists';
import { Recovery } from './recovery';
import { SiteRules } from './site-rules';
import { Transfer } from './transfer';

function Presets({ form }: { form: SettingsForm }) {
  const unlocked = (name: PresetName) =>
    Object.entries(PRESETS[name]).filter(([key]) => !(form.locked as string[]).includes(key));
  const [problem, setProblem] = useState<string>();
  return (
    <>
      <div class="presets">
        {(Object.keys(PRESETS) as PresetName[]).map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={matchesPreset(form.settings, name)}
            onClick={() => form.save(Object.fromEntries(unlocked(name))).then(setProblem)}
          >
            <strong>{t(`preset_${name}`)}</strong>
            {t(`preset_${name}_help`)}
          </button>
        ))}
      </div>
      {problem && (
        <p class="error" role="alert">
          {problem}
        </p>
      )}
    </>
  );
}

function Fold({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <details class="card">
      <summary>
        <h2>{title}</h2>
      </summary>
      {children}
    </details>
  );
}

function Options({ live }: { live: Live }) {
  const form = useSettings();
  const { attempt, say, message } = useTabActions();
  const { canFreeze } = live.system;
  if (!form) return <main class="empty">{t('working')}</main>;
  return (
    <main class="document stack">
      <header class="row">
        <Brand title={t('options_title')} />
        <span class="grow" />
        <a href="dashboard.html">{t('dashboard')}</a>
      </header>
      <section class="card">
        <h2>{t('section_when')}</h2>
        <Presets form={form} />
        <p class="field" id="wait-now" aria-live="polite">
          {t('waits_now', roomText(live.system))}
        </p>
        <Fields form={form} section="when" />
      </section>
      <section class="card">
        <SiteList form={form} name="keepSites" tabs={live.pages} />
      </section>
      <Fold title={t('section_memory')}>
        <Fields form={form} section="memory" />
      </Fold>
      <Fold title={t('section_keep')}>
        <p class="faint">{t('section_keep_help')}</p>
        <Fields form={form} section="keep" />
      </Fold>
      <Fold title={t('section_rules')}>
        <SiteRules form={form} />
        <GroupList form={form} />
        <SiteList form={form} name="ignoreSites" tabs={live.pages} />
      </Fold>
      <Fold title={t('section_more')}>
        {!canFreeze && <p class="field faint">{t('freeze_absent')}</p>}
        <Fields form={form} section="more" except={canFreeze ? undefined : 'freeze'} />
        <div class="field">
          <p class="grow faint" role="status">
            {message || t('habits_help')}
          </p>
          <ConfirmButton
            label={t('habits_forget')}
            warning={t('habits_forget_warning')}
            onConfirm={() =>
              attempt(
                remote('activity')
                  .forgetHabits()
                  .then(() => say(t('habits_forgotten'))),
              )
            }
          />
        </div>
      </Fold>
      <ShortcutsNote />
      <Transfer form={form} />
      <Recovery />
    </main>
  );
}

document.title = t('options_title');
showPage(<LiveGate>{(live) => <Options live={live} />}</LiveGate>);
