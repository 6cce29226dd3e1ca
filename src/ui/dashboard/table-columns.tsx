import { sum } from 'd3';
import type { ComponentChildren } from 'preact';
import { MB } from '../../memory/units';
import type { PageView } from '../../services/views';
import { DAY, HOUR } from '../../time/clock';
import { Favicon } from '../parts/favicon';
import { useTabActions } from '../tabs/tab-actions';
import { reasonsText, tabExplanation, tabStatus } from '../tabs/tab-status';
import { clip, formatCost, formatDuration, formatPercent, hostOf, titleOf } from '../text/format';
import { type MessageKey, t } from '../text/messages';
import { textWidth } from '../text/text-width';
import type { Value } from './table-model';
import { unseenFor } from './tidy-up';

export interface Column {
  heading: MessageKey;
  width?: number;
  isNumber?: boolean;
  /** What it sorts by. */
  value(tab: PageView): Value;
  cell(tab: PageView): ComponentChildren;
  tooltip?(tab: PageView): string;
}

const CELL_PADDING = 14;
const STATES = ['active', 'hidden', 'frozen', 'discarded'] as const;

function Title({ tab }: { tab: PageView }) {
  const { show } = useTabActions();
  return (
    <span class="row">
      <Favicon url={tab.url} />
      <button type="button" class="plain tab-title" onClick={() => show(tab)}>
        <bdi class="one-line">{titleOf(tab) || t('unknown')}</bdi>
        <span class="one-line faint">{hostOf(tab.url)}</span>
      </button>
    </span>
  );
}

/** A column as wide as its heading and its longest usual cells, which depends on the language. */
export const fitted = (heading: MessageKey, ...cells: string[]) => ({
  heading,
  width: Math.ceil(textWidth(12, t(heading), ...cells)) + CELL_PADDING,
});

const yesNo = (value: boolean) => t(value ? 'yes' : 'no');
const ifLoaded =
  <T,>(value: (tab: PageView) => T) =>
  (tab: PageView) =>
    tab.state === 'discarded' ? null : value(tab);
const isFreezable = (tab: PageView) => tab.notFrozenBecause.length === 0;
const stateText = (tab: PageView) =>
  tab.loading ? t('state_loading', t(`state_${tab.state}`)) : t(`state_${tab.state}`);
const cpuText = (tab: PageView) =>
  tab.cpuSource === 'estimated' ? t('about', formatPercent(tab.cpuLoad)) : formatPercent(tab.cpuLoad);

export const MEMORY_COLUMN: Column = {
  ...fitted('column_memory', formatCost({ memoryBytes: 1000 * MB, memorySource: 'estimated' }), t('unknown')),
  isNumber: true,
  value: (tab) => tab.memoryBytes,
  cell: ifLoaded(formatCost),
};

const COLUMNS: readonly Column[] = [
  {
    heading: 'column_title',
    value: titleOf,
    cell: (tab) => <Title tab={tab} />,
    tooltip: (tab) => `${titleOf(tab)}\n${clip(tab.url)}`,
  },
  MEMORY_COLUMN,
  {
    ...fitted('column_cpu', t('about', formatPercent(1)), t('unknown')),
    isNumber: true,
    value: (tab) => tab.cpuLoad,
    cell: ifLoaded(cpuText),
    tooltip: (tab) => (tab.cpuSource === 'estimated' ? t('cpu_estimated') : ''),
  },
  {
    ...fitted('column_state', ...STATES.map((state) => t(`state_${state}`))),
    value: stateText,
    cell: stateText,
    tooltip: stateText,
  },
  {
    heading: 'column_status',
    value: (tab) => tab.dueAt,
    cell: (tab) => <span class="two-lines">{tabStatus(tab)}</span>,
    tooltip: tabExplanation,
  },
  {
    ...fitted('column_rank'),
    isNumber: true,
    value: (tab) => tab.rank,
    cell: (tab) => tab.rank && t('number', tab.rank),
    tooltip: () => t('rank_help'),
  },
  {
    ...fitted('column_chance', formatPercent(1)),
    isNumber: true,
    value: (tab) => tab.returnChance,
    cell: (tab) => formatPercent(tab.returnChance),
    tooltip: () => t('chance_help'),
  },
  {
    ...fitted('column_seen', formatDuration(10.5 * HOUR), formatDuration(100 * DAY), t('now')),
    isNumber: true,
    value: unseenFor,
    cell: (tab) => (tab.state === 'active' ? t('now') : formatDuration(unseenFor(tab))),
  },
  {
    ...fitted('column_discards'),
    isNumber: true,
    value: (tab) => tab.discardCount,
    cell: (tab) => t('number', tab.discardCount),
  },
  {
    ...fitted('column_freezable', t('yes'), t('no')),
    value: ifLoaded(isFreezable),
    cell: ifLoaded((tab) => yesNo(isFreezable(tab))),
    tooltip: (tab) => reasonsText(tab.notFrozenBecause),
  },
  {
    ...fitted('column_auto', t('yes'), t('no')),
    value: (tab) => tab.autoDiscardable,
    cell: (tab) => yesNo(tab.autoDiscardable),
    tooltip: () => t('auto_help'),
  },
];

/** The title and the status share what the other columns leave. */
const NARROWEST_TEXT = 220;
/** These give way, in this order, when those two would have no room. */
const SPARE_COLUMNS: readonly MessageKey[] = [
  'column_auto',
  'column_freezable',
  'column_discards',
  'column_chance',
  'column_rank',
  'column_cpu',
  'column_state',
];

export function columnsWithin(width: number): Column[] {
  let columns = [...COLUMNS];
  for (const spare of SPARE_COLUMNS)
    if (sum(columns, (column) => column.width ?? NARROWEST_TEXT) > width)
      columns = columns.filter(({ heading }) => heading !== spare);
  return columns;
}
