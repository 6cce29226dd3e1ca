import { remote } from '../../services/remote';
import type { Live } from '../live/use-live';
import { usePolled } from '../live/use-polled';
import { ConfirmButton } from '../parts/confirm-button';
import { Favicon } from '../parts/favicon';
import { useSize } from '../parts/use-size';
import { VirtualTable } from '../parts/virtual-table';
import { useTabActions } from '../tabs/tab-actions';
import { ruleText } from '../tabs/tab-status';
import { formatBytes, formatDuration, formatTime, titleOf } from '../text/format';
import { type MessageKey, named, t } from '../text/messages';
import { type ChartPoint, MemoryChart } from './memory-chart';

const activity = remote('activity');
const HEADINGS = [
  ['column_when', '13%'],
  ['column_title', undefined],
  ['column_why', '23%'],
  ['column_rule', '17%'],
  ['column_freed', '11%'],
  ['column_returned', '13%'],
] as const;

const failureOf = ({ error, errorKey }: { error: string | null; errorKey?: string }) =>
  (errorKey && t(errorKey as MessageKey)) || (error ?? undefined);

export function ActivityView({ live }: { live: Live }) {
  const { attempt, say, message } = useTabActions();
  const { ref, width, height } = useSize();
  const log = usePolled(activity.log, 2000, message);
  const timeline = usePolled(activity.timeline, 2000);
  const points: ChartPoint[] = [
    ...(timeline ?? []).map(({ at, tabBytes }): ChartPoint => [at, tabBytes]),
    [Date.now(), live.system.tabBytes],
  ];
  const events = (log ?? []).filter(({ error }) => !error).map((entry) => ({ at: entry.at, text: titleOf(entry) }));

  return (
    <div class="activity-view">
      <div class="card view">
        <div class="row toolbar">
          <h2 class="grow">{t('chart_title')}</h2>
          <span class="warning">▲ {t('chart_discards')}</span>
        </div>
        <div ref={ref} class="fill">
          {timeline?.length ? (
            <MemoryChart label={t('chart_title')} {...{ points, events, width, height }} />
          ) : (
            <p class="empty">{t(timeline ? 'chart_empty' : 'working')}</p>
          )}
        </div>
      </div>
      <div class="card view">
        <div class="row toolbar">
          <h2 class="grow">{t('log_title')}</h2>
          <ConfirmButton
            small
            label={t('log_clear')}
            warning={t('log_clear_warning')}
            disabled={!log?.length}
            onConfirm={() => attempt(activity.clear().then(() => say(t('log_cleared'))))}
          />
        </div>
        <VirtualTable
          label={t('log_title')}
          empty={t(log ? 'log_empty' : 'working')}
          heading={HEADINGS.map(([heading, width]) => (
            <th key={heading} scope="col" style={{ width }}>
              <span class="two-lines">{t(heading)}</span>
            </th>
          ))}
          rows={log ?? []}
          row={(entry, index) => (
            <tr key={`${entry.at} ${entry.pageId}`} aria-rowindex={index}>
              <td>
                <span class="two-lines">{formatTime(entry.at)}</span>
              </td>
              <td title={entry.url}>
                <span class="row">
                  <Favicon url={entry.url} />
                  <bdi class="one-line">{titleOf(entry)}</bdi>
                </span>
              </td>
              <td title={failureOf(entry)}>
                <span class="two-lines">
                  {entry.error ? t('log_failed', failureOf(entry) ?? '') : named('cause', entry.cause)}
                </span>
              </td>
              <td title={entry.rule && ruleText(entry.rule)}>
                <span class="two-lines">{entry.rule && ruleText(entry.rule)}</span>
              </td>
              <td>{entry.cause !== 'other' && !entry.error && formatBytes(entry.expectedBytes)}</td>
              <td>{entry.returnedAt ? t('log_returned', formatDuration(entry.returnedAt - entry.at)) : t('no')}</td>
            </tr>
          )}
        />
      </div>
    </div>
  );
}
