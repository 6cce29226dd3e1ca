import { render } from 'preact';
import { t } from '../text/messages';
import '../theme.css';
import { NumberField } from './fields';
import './options.css';
import { useSettings } from './use-settings';

function Options() {
  const form = useSettings();
  return (
    <main class="stack">
      <h1>{t('options_title')}</h1>
      {form && (
        <section class="card">
          <NumberField form={form} name="discardAfterMinutes" />
          <NumberField form={form} name="keepFreeMB" />
          <NumberField form={form} name="protectRecentMinutes" />
        </section>
      )}
    </main>
  );
}

render(<Options />, document.body);
