import { useState } from 'preact/hooks';
import { textOf } from '../../messages/message';
import type { TypedFields } from '../../services/interfaces';
import { Dialog } from '../parts/dialog';
import { errorText } from '../text/errors';
import { language, t } from '../text/messages';

const nameOf = (label: string) => label || t('typed_text_unnamed');

/** The labels are text from the page, so the direction of each is isolated. */
export const fieldNames = (labels: readonly string[]) =>
  new Intl.ListFormat(language).format(labels.map((label) => `\u2068${nameOf(label)}\u2069`));

/** What was typed in a tab before it was discarded. */
export function TypedTextDialog({ fields: { held, unheld }, onClose }: { fields: TypedFields; onClose(): void }) {
  const [result, setResult] = useState('');
  const copy = (text: string, name: string) =>
    navigator.clipboard.writeText(text).then(
      () => setResult(name ? t('copied_field', name) : t('copied')),
      (error: Error) => setResult(errorText(textOf(error))),
    );
  const buttons = (
    <>
      <p role="status" class="grow one-line faint">
        {result}
      </p>
      <button type="submit" autofocus>
        {t('close')}
      </button>
      <button type="button" class="primary" onClick={() => copy(held.map(({ text }) => text).join('\n\n'), '')}>
        {t('copy_all')}
      </button>
    </>
  );
  return (
    <Dialog title={t('typed_text_title')} buttons={buttons} onClose={onClose}>
      <p class="faint">{t('typed_text_help')}</p>
      {unheld.length > 0 && <p class="warning">{t('typed_text_unheld', fieldNames(unheld))}</p>}
      {held.map(({ label, text }, index) => (
        <div key={index} class="typed-text">
          <div class="row">
            <bdi class="grow one-line">{nameOf(label)}</bdi>
            <button type="button" class="small" onClick={() => copy(text, label)}>
              {t('copy')}
            </button>
          </div>
          <textarea readOnly dir="auto" aria-label={nameOf(label)} value={text} />
        </div>
      ))}
    </Dialog>
  );
}
