import type { Room } from '../../graph/nodes';
import type { Settings } from '../../settings/schema';
import { roomFactor } from '../../settings/typical-wait';
import { MINUTE } from '../../time/clock';
import { usePolled } from '../live/use-polled';
import { useSettings } from '../live/use-settings';
import '../theme.css';
import { Brand } from '../parts/brand';
import { ShortcutsNote } from '../parts/shortcuts-note';
import { showPage } from '../parts/show-page';
import { formatWait } from '../text/format';
import { named, t } from '../text/messages';
import './welcome.css';

const permissions = ['hosts', ...(chrome.runtime.getManifest().permissions ?? [])];

function PinStatus() {
  const toolbar = usePolled(() => chrome.action.getUserSettings(), 1000);
  const isPinned = toolbar?.isOnToolbar;
  return (
    <section class="card" role="status">
      {toolbar && (
        <p class={isPinned ? undefined : 'warning'}>{t(isPinned ? 'welcome_pinned' : 'welcome_not_pinned')}</p>
      )}
    </section>
  );
}

function timerText(settings: Settings): string {
  const wait = (room: Room) => formatWait(settings.discardAfterMinutes * roomFactor(settings, room) * MINUTE);
  if (settings.discardAfterMinutes === 0) return t('welcome_timer_off');
  if (!settings.adaptive) return t('welcome_timer_exact', wait('enough'));
  return t('welcome_timer', wait('enough'), wait('little'), wait('plenty'));
}

function WhatWillHappen() {
  const settings = useSettings()?.settings;
  if (!settings) return null;
  const doubtMs = settings.maybeUnsavedAfterMinutes * MINUTE;
  return (
    <ul>
      <li>{timerText(settings)}</li>
      <li>{t('welcome_back')}</li>
      <li>{t('welcome_work')}</li>
      <li>{doubtMs > 0 ? t('welcome_doubt', formatWait(doubtMs)) : t('welcome_doubt_never')}</li>
      {settings.keepTypedText && <li>{t('welcome_typed')}</li>}
      <li>{t('welcome_popup')}</li>
    </ul>
  );
}

document.title = t('welcome_title');
showPage(
  <main class="document stack">
    <Brand title={t('welcome_title')} />
    <PinStatus />
    <section class="card">
      <h2>{t('welcome_what')}</h2>
      <WhatWillHappen />
    </section>
    <section class="card stack">
      <h2>{t('welcome_list_title')}</h2>
      <p>{t('welcome_list')}</p>
      <p class="row">
        <button type="button" onClick={() => chrome.tabs.create({ url: 'chrome://settings/performance' })}>
          {t('welcome_list_chrome')}
        </button>
        <a href="options.html#keepSites">{t('welcome_list_paste')}</a>
      </p>
    </section>
    <ShortcutsNote />
    <p class="row wrap">
      <a href="dashboard.html">{t('welcome_dashboard')}</a>·<a href="options.html">{t('welcome_options')}</a>
    </p>
    <section class="card">
      <h2>{t('welcome_permissions')}</h2>
      <p class="faint">{t('welcome_privacy')}</p>
      <dl class="permissions">
        {permissions.map((name) => (
          <div key={name}>
            <dt class="faint">{name === 'hosts' ? t('all_sites') : name}</dt>
            <dd>{named('permission', name.replace('.', '-'))}</dd>
          </div>
        ))}
      </dl>
    </section>
  </main>,
);
