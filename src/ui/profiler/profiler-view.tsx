import { givesNames } from '../../profile/symbols/program-signature';
import { remote } from '../../services/remote';
import type { Live } from '../live/use-live';
import { usePolled } from '../live/use-polled';
import { ConfirmButton } from '../parts/confirm-button';
import { download } from '../parts/download';
import { FileButton } from '../parts/file-button';
import { useRemembered } from '../parts/use-remembered';
import { useTabActions } from '../tabs/tab-actions';
import { TabButtons } from '../tabs/tab-buttons';
import { TabLine } from '../tabs/tab-line';
import { clip, formatBytes, formatTime } from '../text/format';
import { named, plural, t } from '../text/messages';
import './profiler.css';
import { RecordingForm } from './recording-form';
import { ReportPanel } from './report-panel';
import type { Entry } from './use-analysis';

const profiles = remote('profiles');

function Leaks({ live }: { live: Live }) {
  const leaking = live.pages.filter((tab) => tab.leak);
  return (
    <section class="card leaks" aria-label={t('leaks_title')}>
      {leaking.length === 0 && <p class="faint">{t('leaks_none')}</p>}
      {leaking.map((tab) => (
        <TabLine key={tab.id} tab={tab}>
          <TabButtons tab={tab} canFreeze={live.system.canFreeze} />
        </TabLine>
      ))}
    </section>
  );
}

export function ProfilerView({ live }: { live: Live }) {
  const { attempt, say, message } = useTabActions();
  const [files, setFiles] = useRemembered<Entry[]>('profile files', []);
  const [programs, setPrograms] = useRemembered<Record<string, Entry['programs']>>('profile programs', {});
  const [selectedId, select] = useRemembered<string | undefined>('profile', undefined);
  const series = usePolled(profiles.list, 2000, `${selectedId} ${message}`) ?? [];
  const recorded = series.toReversed().map(({ number, at, trigger, totalBytes }) => ({
    id: `recorded-${number}`,
    name: `#${number} ${formatTime(at)}, ${formatBytes(totalBytes)}, ${named('trigger', trigger)}`,
    content: number,
  }));
  const entries: Entry[] = [...files, ...recorded].map((entry) => ({ ...entry, programs: programs[entry.id] }));
  const selected = entries.find(({ id }) => id === selectedId);

  function addPrograms(entryId: string, chosen: File[]): void {
    const group = chosen.map((file) => ({ id: crypto.randomUUID(), file }));
    if (group.length > 0) setPrograms((old) => ({ ...old, [entryId]: [...(old[entryId] ?? []), group] }));
  }
  /** Programs and source maps go to the profiles that they come with, or else to the one that is open. */
  async function open(chosen: File[]): Promise<void> {
    const arePrograms = await Promise.all(chosen.map(givesNames));
    const programFiles = chosen.filter((_, i) => arePrograms[i]);
    const profileFiles = chosen.filter((_, i) => !arePrograms[i]);
    if (profileFiles.length === 0 && selected) return addPrograms(selected.id, programFiles);
    const added = (profileFiles.length > 0 ? profileFiles : chosen)
      .map((content) => ({ id: crypto.randomUUID(), name: content.name, content }))
      .reverse();
    for (const { id } of added) addPrograms(id, programFiles);
    setFiles((old) => [...added, ...old]);
    if (added[0]) select(added[0].id);
  }
  function onDrop(event: DragEvent): void {
    event.preventDefault();
    open([...(event.dataTransfer?.files ?? [])]);
  }
  const saveTrace = async () =>
    download('headroom-trace.json', JSON.stringify(await profiles.exportTrace()), 'application/json');

  return (
    <section
      class="profiler"
      aria-label={t('view_profiler')}
      onDragOver={(event) => event.preventDefault()}
      onDrop={onDrop}
    >
      <div class="card view stack sources">
        <div class="row wrap">
          <button
            type="button"
            class="primary"
            onClick={() => attempt(profiles.take().then(({ number }) => select(`recorded-${number}`)))}
          >
            {t('take_profile')}
          </button>
          <FileButton multiple label={t('open_file')} onFiles={open} />
        </div>
        <RecordingForm />
        <ul class="fill scroll" aria-label={t('profiles')}>
          {entries.map(({ id, name }) => (
            <li key={id}>
              <button type="button" class="one-line" aria-pressed={id === selectedId} onClick={() => select(id)}>
                {clip(name)}
              </button>
            </li>
          ))}
        </ul>
        <div class="row wrap">
          <button type="button" class="small" onClick={() => attempt(saveTrace())}>
            {t('export_trace')}
          </button>
          <ConfirmButton
            small
            label={t('clear_series')}
            warning={plural('clear_series_warning', series.length)}
            disabled={series.length === 0}
            onConfirm={() => attempt(profiles.clear().then(() => say(t('series_cleared'))))}
          />
        </div>
      </div>
      <Leaks live={live} />
      {selected ? (
        <ReportPanel
          key={selected.id}
          entry={selected}
          others={entries.filter((entry) => entry !== selected)}
          onPrograms={(chosen) => addPrograms(selected.id, chosen)}
        />
      ) : (
        <div class="card empty">
          <h2>{t('profiler_empty')}</h2>
          <p>{t('profiler_empty_help')}</p>
        </div>
      )}
    </section>
  );
}
