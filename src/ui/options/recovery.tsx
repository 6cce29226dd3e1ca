import { useState } from 'preact/hooks';
import { textOf } from '../../messages/message';
import { remote } from '../../services/remote';
import { usePolled } from '../live/use-polled';
import { errorText } from '../text/errors';
import { clip } from '../text/format';
import { plural, t } from '../text/messages';

const switching = remote('switching');

/** Brings back tabs that another extension left on its placeholder page. */
export function Recovery() {
  const [result, setResult] = useState('');
  const stranded = usePolled(switching.stranded, 2000, result) ?? [];

  async function recover() {
    setResult(t('working'));
    const { recovered, failureTexts } = await switching
      .recover()
      .catch((error: Error) => ({ recovered: 0, failureTexts: [textOf(error)] }));
    setResult([plural('recovered', recovered), ...failureTexts.map((failure) => clip(errorText(failure)))].join(' '));
  }

  return (
    <section class="card stack">
      <h2>{t('recovery_title')}</h2>
      <p class="faint">{stranded.length > 0 ? plural('stranded', stranded.length) : t('stranded_none')}</p>
      {stranded.slice(0, 5).map(({ tabId, url }) => (
        <p key={tabId} class="one-line">
          {clip(url)}
        </p>
      ))}
      <div class="row">
        <button type="button" disabled={stranded.length === 0 || result === t('working')} onClick={recover}>
          {t('recover')}
        </button>
        <p role="status" class="grow">
          {result}
        </p>
      </div>
    </section>
  );
}
