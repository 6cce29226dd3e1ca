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
  const investigation = usePolled(profiles.investigation, 700, presses);
  const { isRunning = false, points = [], growing = [], problem } = investigation ?? {};
  // Closing the view stops the investigation, since nobody would be left to do so.
  useEffect(() => {
    const stop = () => void (isRunning && profiles.stopInvestigating());
    addEventListener('pagehide', stop);
    return () => removeEventListener('pagehide', stop);
  }, [isRunning]);

  if (!live.system.canFreeze) return <p class="card empty">{t('investigate_absent')}</p>;
  const tabs = live.pages.filter(canInvestigate);
  const tab = tabs.find(({ id }) => id === ((isRunning ? undefined : chosenId) ?? investigation?.pageId)) ?? tabs[0];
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
          value={tab?.id}
          disabled={isRunning}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          {tabs.map((page) => (
            <option key={page.id} value={page.id}>
              {clip(titleOf(page), 50)}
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
