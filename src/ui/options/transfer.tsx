import { dequal } from 'dequal';
import { useState } from 'preact/hooks';
import { textOf } from '../../messages/message';
import type { Column } from '../../settings/importers/imported';
import { exportSettings } from '../../settings/importers/own-format';
import { type ImportPreview, LARGEST_SETTINGS_FILE, previewImport } from '../../settings/importers/settings-file';
import type { SettingName } from '../../settings/schema';
import type { SettingsForm } from '../live/use-settings';
import { Question } from '../parts/dialog';
import { download } from '../parts/download';
import { FileButton } from '../parts/file-button';
import { errorText } from '../text/errors';
import { clip } from '../text/format';
import { t } from '../text/messages';
import { ColumnChooser } from './column-chooser';
import { changeLines, newlyIgnoredInput } from './setting-text';

/** As many as a list can hold. A large table can leave out far more. */
const MOST_SHOWN = 1000;

function List({ title, items }: { title: string; items: string[] }) {
  if (items.length === 0) return null;
  const distinct = [...new Set(items)];
  return (
    <div>
      <h3>{title}</h3>
      <ul>
        {distinct.slice(0, MOST_SHOWN).map((item) => (
          <li key={item}>{clip(item, 600)}</li>
        ))}
        {distinct.length > MOST_SHOWN && <li>{t('and_more', distinct.length - MOST_SHOWN)}</li>}
      </ul>
    </div>
  );
}

/** Export, and import with a preview. */
export function Transfer({ form }: { form: SettingsForm }) {
  const [preview, setPreview] = useState<ImportPreview & { bytes: Uint8Array }>();
  const [result, setResult] = useState<{ text: string; isError: boolean }>();

  const show = (bytes: Uint8Array, column?: Column) =>
    setPreview({ ...previewImport(bytes, form.settings, column), bytes });

  async function open([file]: File[]) {
    if (!file) return;
    setResult(undefined);
    try {
      // One byte past the limit is enough to refuse it.
      const bytes = new Uint8Array(await file.slice(0, LARGEST_SETTINGS_FILE + 1).arrayBuffer());
      show(bytes);
    } catch (error) {
      setResult({ text: t('import_failed', clip(file.name, 60), errorText(textOf(error))), isError: true });
    }
  }

  const changes = Object.entries(preview?.patch ?? {})
    .map(([name, value]) => ({ name: name as SettingName, value }))
    .filter(({ name, value }) => !dequal(value, form.settings[name]));
  const allowed = changes.filter(({ name }) => !form.locked.includes(name));
  const locked = changes
    .filter((change) => !allowed.includes(change))
    .map(({ name }) => `${t(`setting_${name}`)}: ${t('setting_locked')}`);

  const patch = Object.fromEntries(allowed.map(({ name, value }) => [name, value]));
  const after = { ...form.settings, ...patch };

  async function apply() {
    const problem = await form.save(patch);
    setResult({ text: problem ?? t('import_done'), isError: Boolean(problem) });
  }

  return (
    <section class="card stack">
      <h2>{t('transfer_title')}</h2>
      <p class="faint">{t('transfer_help')}</p>
      <div class="row">
        <FileButton label={t('import')} onFiles={open} />
        <button
          type="button"
          onClick={() => download('headroom-settings.json', exportSettings(form.settings), 'application/json')}
        >
          {t('export')}
        </button>
        <p role="status" class={`grow ${result?.isError ? 'error' : ''}`}>
          {result?.text}
        </p>
      </div>
      {preview && (
        <Question
          title={t('import_from', errorText(preview.source))}
          confirmLabel={t('import_apply')}
          onConfirm={apply}
          onClose={() => setPreview(undefined)}
        >
          {preview.columnChoice && (
            <ColumnChooser choice={preview.columnChoice} onChoose={(column) => show(preview.bytes, column)} />
          )}
          {allowed.length === 0 && <p>{t('import_nothing')}</p>}
          <List
            title={t('import_changes')}
            items={allowed.flatMap(({ name }) => (name === 'keepSites' ? [] : changeLines(name, form.settings, after)))}
          />
          <List
            title={t('import_caveats')}
            items={[...newlyIgnoredInput(form.settings, after), ...preview.caveats.map(errorText)]}
          />
          <List title={t('import_left_out')} items={[...locked, ...preview.leftOut.map(errorText)]} />
          <List
            title={t('import_sites')}
            items={preview.addedSites.map(({ original, pattern }) =>
              original === pattern ? pattern : `${original} → ${pattern}`,
            )}
          />
        </Question>
      )}
    </section>
  );
}
