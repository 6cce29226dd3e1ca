import { useEffect, useState } from 'preact/hooks';
import type { Growing, Investigation } from '../../services/interfaces';
import { remote } from '../../services/remote';
import type { Live } from '../live/use-live';
import { usePolled } from '../live/use-polled';
import { VirtualTable } from '../parts/virtual-table';
import { errorText } from '../text/errors';
import { clip, fileAndLine, formatBytes, formatDuration, titleOf } from '../text/format';
import { named, t } from '../text/messages';
import { canInvestigate, startInvestigating } from './investigate-button';
import './investigate.css';
import { SeriesPlot } from './series-plot';

const profiles = remote('profiles');
const formatCount = (count: number) => t('number', count);
const PLOTS = [
  ['heapBytes', 'plot_heap', formatBytes],
  ['nodes', 'plot_nodes', formatCount],
  ['listeners', 'plot_listeners', formatCount],
] as const;
const HEADINGS = [
  ['column_kind', '150px', ''],
  ['top_name', undefined, ''],
  ['column_count', '110px', 'number'],
  ['column_rate', '130px', 'number'],
  ['column_where', '36%', ''],
] as const;

/** What holds on to things comes before the things held. Within a kind, the fastest stays first. */
const CAUSES_FIRST: Growing['kind'][] = ['listener', 'detached', 'worker', 'object'];
const causesFirst = (growing: Growing[]) =>
  growing.toSorted((a, b) => CAUSES_FIRST.indexOf(a.kind) - CAUSES_FIRST.indexOf(b.kind));

/** Less than this is the usual wobble of a plot. */
const CLEAR_RISE = 1.05;

function whyEmpty(points: Investigation['points']): string {
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last) return '';
  return t(PLOTS.some(([key]) => last[key] > first[key] * CLEAR_RISE) ? 'investigate_unnamed' : 'investigate_nothing');
}

function GrowingRow({ item, index }: { item: Growing; index: number }) {
  const format = item.unit === 'bytes' ? formatBytes : formatCount;
  return (
    <tr aria-rowindex={index}>
      <td>{named('growing', item.kind)}</td>
      <td title={item.name}>
        <bdi>{item.name}</bdi>
      </td>
      <td class="number">{format(item.count)}</td>
      <td class="number">+{format(item.perMinute)}</td>
      <td title={item.where}>
        <bdi>{fileAndLine(item.where)}</bdi>
      </td>
    </tr>
  );
}

export function InvestigateView({ live }: { live: Live }) {
  const [chosenId, choose] = useState<string>();
  const [presses, setPresses] = useState(0);
  const latest = usePolled(profiles.investigation, 700, presses);
  const runningId = latest?.isRunning ? latest.pageId : undefined;
  useEffect(() => void (runningId && choose(runningId)), [runningId]);

  if (!live.system.canFreeze) return <p class="card empty">{t('investigate_absent')}</p>;
  const tabs = live.pages.filter(canInvestigate);
  // Findings stay under the name of their own page, even once that has gone.
  const names = new Map(tabs.map((page) => [page.id, titleOf(page)]));
  const lastId = latest?.pageId ?? '';
  const wantedIds = [runningId, chosenId, names.has(lastId) ? lastId : tabs[0]?.id, lastId];
  if (latest && !names.has(lastId)) names.set(lastId, latest.title);
  const shownId = wantedIds.find((id) => id !== undefined && names.has(id));
  const tab = tabs.find(({ id }) => id === shownId);
  const investigation = latest?.pageId === shownId ? latest : undefined;
  const { isRunning = false, points = [], growing = [], problem } = investigation ?? {};
  const elapsed = formatDuration((points.at(-1)?.at ?? 0) - (points[0]?.at ?? 0));
  function toggle(): void {
    if (isRunning) void profiles.stopInvestigating();
    else if (tab) startInvestigating(tab);
    setPresses(presses + 1);
  }

  return (
    <div class="investigate-view">
      <div class="card row toolbar">
        <select
          aria-label={t('node_page')}
          value={shownId}
          disabled={isRunning}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          {[...names].map(([id, name]) => (
            <option key={id} value={id}>
              {clip(name, 50)}
            </option>
          ))}
        </select>
        <button type="button" class="primary" disabled={!tab && !isRunning} onClick={toggle}>
          {t(isRunning ? 'investigate_stop' : 'investigate_start')}
        </button>
        {isRunning && <progress aria-label={t('working')} />}
        <p role="status" class={`grow ${problem ? 'error' : 'faint'}`}>
          {problem ? errorText(problem) : isRunning ? t('investigate_running', elapsed) : t('investigate_help')}
          {tab?.keptBecause.includes('devtools') && <span class="warning"> {t('investigate_devtools')}</span>}
        </p>
      </div>
      {PLOTS.map(([key, label, format]) => (
        <SeriesPlot key={key} label={t(label)} points={points.map((point) => [point.at, point[key]])} format={format} />
      ))}
      <div class="card view growing">
        {investigation && (
          <h2 class="toolbar one-line">{t('investigate_findings', `\u2068${clip(investigation.title, 100)}\u2069`)}</h2>
        )}
        <VirtualTable
          label={t('investigate_growing')}
          empty={problem ? '' : whyEmpty(points)}
          heading={HEADINGS.map(([heading, width, align]) => (
            <th key={heading} scope="col" class={align} style={{ width }}>
              {t(heading)}
            </th>
          ))}
          rows={causesFirst(growing)}
          row={(item, index) => (
            <GrowingRow key={`${item.kind} ${item.name} ${item.where}`} item={item} index={index} />
          )}
        />
      </div>
    </div>
  );
}
