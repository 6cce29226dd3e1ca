import { inEnglish } from '../../messages/message';
import type { Analysis } from '../../profile/analysis';
import { topAsText } from '../../profile/reports/top';
import { download } from '../parts/download';
import { useRemembered } from '../parts/use-remembered';
import { useTabActions } from '../tabs/tab-actions';
import { clip, formatDuration } from '../text/format';
import { named, t } from '../text/messages';
import { formatAmount } from './amounts';
import { CallGraphView } from './call-graph-view';
import { DumpTreeView } from './dump-tree-view';
import { FlameGraph } from './flame-graph';
import { NamingBar } from './naming-bar';
import { Problem } from './problem';
import { RetainingPathView } from './retaining-path-view';
import { TopTable } from './top-table';
import { type Entry, type Options, useAnalysis } from './use-analysis';

function Choice({
  label,
  value,
  choices,
  onChoose,
}: {
  label: string;
  value: string;
  choices: [value: string, text: string][];
  onChoose(value: string): void;
}) {
  return (
    <select aria-label={label} value={value} onChange={(event) => onChoose(event.currentTarget.value)}>
      {choices.map(([choice, text]) => (
        <option key={choice} value={choice}>
          {text}
        </option>
      ))}
    </select>
  );
}

const fileStemOf = ({ content, name }: Entry) => (typeof content === 'number' ? `headroom-${content}` : name);

/** The reports on one profile. */
export function ReportPanel({
  entry,
  others,
  onPrograms,
}: {
  entry: Entry;
  others: readonly Entry[];
  onPrograms(files: File[]): void;
}) {
  const { attempt, say } = useTabActions();
  const [options, setOptions] = useRemembered<Options>(`options ${entry.id}`, { view: 'top' });
  const [baseId, setBaseId] = useRemembered(`base ${entry.id}`, '');
  const [, baseDump] = /^dump:(\d+)$/.exec(baseId) ?? [];
  // The tree shows one dump whole.
  const isTree = options.view === 'tree';
  const chosenBase = baseDump ? { ...entry, dump: Number(baseDump) } : others.find(({ id }) => id === baseId);
  const base = isTree ? undefined : chosenBase;
  const { analysis, error, progress, cancel, exportPprof } = useAnalysis(entry, base, options);
  const change = (changes: Partial<Options>) => setOptions((old) => ({ ...old, ...changes }));
  const { expanded = [] } = options;
  const { report, dumpSeconds = [], sampleTypes = [] } = analysis ?? {};
  const unit = analysis?.sampleType.unit ?? '';
  // A refusal is shown until the user tries again.
  const refusals = analysis?.refusals.filter(({ programId }) =>
    entry.programs?.at(-1)?.some(({ id }) => id === programId),
  );
  const notes = [analysis?.warning ?? [], refusals?.map(({ text }) => text) ?? []].flat();

  const dumpNames = dumpSeconds.map((seconds, i) => t('dump_numbered', i + 1, formatDuration(seconds * 1000)));

  function body({ report, isComparison, hasClasses, retaining }: Analysis) {
    if (report.view === 'flame') return <FlameGraph boxes={report.boxes} unit={unit} isComparison={isComparison} />;
    if (report.view === 'calls') return <CallGraphView graph={report.graph} unit={unit} />;
    if (report.view === 'top') {
      const onChoose = (name: string) => change({ pathTo: name === retaining?.className ? undefined : name });
      return (
        <>
          <TopTable
            rows={report.rows}
            unit={unit}
            chosen={retaining?.className}
            onChoose={hasClasses ? onChoose : undefined}
          />
          {hasClasses && retaining && (
            <RetainingPathView {...retaining} onClose={() => change({ pathTo: undefined })} />
          )}
        </>
      );
    }
    const onToggle = (id: string) =>
      change({ expanded: expanded.includes(id) ? expanded.filter((other) => other !== id) : [...expanded, id] });
    return report.view === 'tree' && <DumpTreeView rows={report.rows} expanded={expanded} onToggle={onToggle} />;
  }
  async function save() {
    const exported = await exportPprof();
    const name = (base ? [entry, base] : [entry]).map(fileStemOf).join('-minus-');
    if (exported?.view === 'export') download(`${name}.pb.gz`, exported.pprof, 'application/gzip');
  }

  return (
    <section class="card view report" aria-label={clip(entry.name)} aria-busy={progress !== undefined}>
      <div class="row toolbar">
        {(['top', 'flame', 'calls', ...(dumpSeconds.length > 0 ? (['tree'] as const) : [])] as const).map((view) => (
          <button key={view} type="button" aria-pressed={view === options.view} onClick={() => change({ view })}>
            {t(`report_${view}`)}
          </button>
        ))}
        <span class="grow" />
        {sampleTypes.length > 1 && (
          <Choice
            label={t('sample_type')}
            value={analysis?.sampleType.type ?? ''}
            choices={sampleTypes.map((type) => [type, type])}
            onChoose={(sampleType) => change({ sampleType })}
          />
        )}
        {dumpSeconds.length > 1 && (
          <Choice
            label={t('which_dump')}
            value={`${options.dump ?? dumpSeconds.length - 1}`}
            choices={dumpNames.map((name, i) => [`${i}`, name])}
            onChoose={(dump) => change({ dump: Number(dump) })}
          />
        )}
        {!isTree && (
          <Choice
            label={t('base')}
            value={base ? baseId : ''}
            choices={[
              ['', t('no_base')],
              ...(dumpNames.length > 1 ? dumpNames : []).map((name, i): [string, string] => [
                `dump:${i}`,
                t('against', name),
              ]),
              ...others.map(({ id, name }): [string, string] => [id, t('against', clip(name, 30))]),
            ]}
            onChoose={setBaseId}
          />
        )}
        {(isTree ? [] : (['focus', 'ignore'] as const)).map((filter) => (
          <input
            key={filter}
            type="text"
            aria-label={t(filter)}
            placeholder={t(filter)}
            spellcheck={false}
            value={options[filter] ?? ''}
            onInput={(event) => change({ [filter]: event.currentTarget.value })}
          />
        ))}
      </div>
      {analysis && <NamingBar analysis={analysis} onFiles={onPrograms} />}
      {notes.map((note) => (
        <Problem key={inEnglish(note)} text={note} class="note" />
      ))}
      {error ? (
        <Problem text={error} class="empty fill" />
      ) : analysis ? (
        body(analysis)
      ) : (
        <p class="empty fill">{t('reading', clip(entry.name, 60))}</p>
      )}
      <div class="row toolbar bottom">
        {progress === undefined ? (
          <span class="grow faint one-line">
            {analysis &&
              !error &&
              t(
                'report_total',
                named('format', analysis.format),
                formatAmount(analysis.total, unit),
                analysis.sampleType.type,
              )}
          </span>
        ) : (
          <span class="grow row">
            {progress > 0 && progress < 1 ? (
              <progress aria-label={t('working')} value={progress} />
            ) : (
              <progress aria-label={t('working')} />
            )}
            <button type="button" class="small" onClick={cancel}>
              {t('cancel')}
            </button>
          </span>
        )}
        {report?.view === 'top' && (
          <>
            {(['byCum', 'showSmall'] as const).map((option) => (
              <label key={option} class="row">
                <input
                  type="checkbox"
                  checked={Boolean(options[option])}
                  onChange={(event) => change({ [option]: event.currentTarget.checked })}
                />
                {t(`top_${option}`)}
              </label>
            ))}
            <button
              type="button"
              class="small"
              onClick={() =>
                attempt(navigator.clipboard.writeText(topAsText(report.rows, unit)).then(() => say(t('copied'))))
              }
            >
              {t('copy_table')}
            </button>
          </>
        )}
        <button
          type="button"
          class="small"
          disabled={!analysis || progress !== undefined}
          onClick={() => attempt(save())}
        >
          {t('export_pprof')}
        </button>
      </div>
    </section>
  );
}
