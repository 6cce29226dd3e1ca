import { t } from '../text/messages';

/** A link cannot open a page of the browser's own. */
export function ShortcutsNote() {
  return (
    <section class="card row">
      <p class="grow">{t('shortcuts_unbound')}</p>
      <button type="button" onClick={() => chrome.tabs.create({ url: 'chrome://extensions/shortcuts' })}>
        {t('shortcuts_choose')}
      </button>
    </section>
  );
}
