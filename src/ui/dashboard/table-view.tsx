import { max, sum } from 'd3';
import type { PageView } from '../../services/views';
import type { Live } from '../live/use-live';
import { usePolled } from '../live/use-polled';
import { download } from '../parts/download';
import { useRemembered } from '../parts/use-remembered';
import { useSize } from '../parts/use-size';
import { useSteadyOrder } from '../parts/use-steady-order';
import { VirtualTable } from '../parts/virtual-table';
import { useTabActions } from '../tabs/tab-actions';
import { tabStatus } from '../tabs/tab-status';
import { hostOf } from '../text/format';
import { plural, t } from '../text/messages';
import { matchesQuery } from '../text/search';
import { type Column, columnsWithin, fitted, MEMORY_COLUMN } from './table-columns';
import { sortTabs, toRows } from './table-model';
import { Row, type RowSelection, SelectBox } from './table-rows';
import { tabsAsCsv } from './tabs-csv';
import { type Age, AgeFilter, CloseButton, isOfAge, UndoBar } from './tidy-up';

const SELECT_WIDTH = 34;
const KEEP_WIDTH = fitted('column_keep').width;
const BUTTON_PADDING = 18;
const SCROLLBAR_WIDTH = 16;
const BUTTON_WIDTHS = {
  discard: fitted('discard', t('wake')).width + BUTTON_PADDING,
  freeze: fitted('freeze', t('wake')).width + BUTTON_PADDING,
  typedText: fitted('typed_text').width + BUTTON_PADDING,
  investigate: fitted('view_investigate').width + BUTTON_PADDING,
};
const GROUPINGS = ['none', 'window', 'group', 'site'] as const;

/** Room for the buttons of the row that has the most. */
function actionsWidthFor({ pages, system }: Live): number {
  const { discard, freeze, typedText, investigate } = BUTTON_WIDTHS;
  const widthOf = (tab: PageView) =>
    sum([
      discard,
      system.canFreeze && tab.state !== 'discarded' ? freeze : 0,
      tab.hasTypedText ? typedText : 0,
      tab.leak ? investigate : 0,
    ]);
  return max(pages, widthOf) ?? discard;
}

function useGrouping(grouping: (typeof GROUPINGS)[number], pages: readonly PageView[]) {
  const groups = usePolled(() => chrome.tabGroups.query({}), 3000, grouping);
  const windows = [...new Set(pages.map(({ windowId }) => windowId))].sort((a, b) => a - b);
  const groupName = (groupId: number | null) =>
    groupId === null ? t('no_group') : groups?.find(({ id }) => id === groupId)?.title || t('unnamed_group');
  return {
    none: undefined,
    window: ({ windowId }: PageView) => ({ id: windowId, name: t('window_numbered', windows.indexOf(windowId) + 1) }),
    group: ({ groupId }: PageView) => ({ id: groupId, name: groupName(groupId) }),
    site: ({ url }: PageView) => ({ id: hostOf(url), name: hostOf(url) }),
  }[grouping];
}

function useSelection(): RowSelection {
  const [ids, setIds] = useRemembered('table selection', new Set<string>());
  return {
    has: (tab) => ids.has(tab.id),
    set(tabs, selected) {
      const changed = new Set(tabs.map(({ id }) => id));
      setIds(selected ? ids.union(changed) : ids.difference(changed));
    },
  };
}

export function TableView({ live }: { live: Live }) {
  const actions = useTabActions();
  const selection = useSelection();
  const [query, setQuery] = useRemembered('table query', '');
  const [age, setAge] = useRemembered<Age>('table age', 'any');
  const [grouping, setGrouping] = useRemembered<(typeof GROUPINGS)[number]>('table grouping', 'none');
  const [sort, setSort] = useRemembered('table sort', { column: MEMORY_COLUMN, descending: true });
  const groupOf = useGrouping(grouping, live.pages);
  const { ref, width } = useSize();
  const actionsWidth = actionsWidthFor(live);
  const columns = columnsWithin(width - SCROLLBAR_WIDTH - SELECT_WIDTH - KEEP_WIDTH - actionsWidth);

  const sorted = sortTabs(live.pages, { value: sort.column.value, descending: sort.descending });
  const tabs = useSteadyOrder(sorted, '.tab-table tbody', sort).filter(
    (tab) => isOfAge(tab, age) && (!query || matchesQuery(tab, query, `${t(`state_${tab.state}`)} ${tabStatus(tab)}`)),
  );
  const rows = toRows(tabs, groupOf);
  const exportCsv = () =>
    download('headroom-tabs.csv', tabsAsCsv(rows.flatMap((row) => ('tab' in row ? row.tab : []))), 'text/csv');
  // A tab that the filter hides is not acted on.
  const chosen = tabs.filter(selection.has);

  const bulkButton = (label: string, onClick: () => void) => (
    <button type="button" aria-disabled={chosen.length === 0} onClick={() => chosen.length > 0 && onClick()}>
      {label}
    </button>
  );
  function columnHeading(column: Column) {
    const direction = column === sort.column ? (sort.descending ? 'descending' : 'ascending') : undefined;
    return (
      <th
        key={column.heading}
        scope="col"
        class={column.isNumber ? 'number' : undefined}
        style={{ width: column.width && `${column.width}px` }}
        aria-sort={direction}
      >
        <button
          type="button"
          class="plain"
          onClick={() => setSort({ column, descending: direction ? !sort.descending : Boolean(column.isNumber) })}
        >
          {t(column.heading)}
          {direction && <span aria-hidden="true">{sort.descending ? '↓' : '↑'}</span>}
        </button>
      </th>
    );
  }

  return (
    <div ref={ref} class="card view">
      <div class="row toolbar">
        <input
          type="search"
          aria-label={t('filter')}
          placeholder={t('filter')}
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
        />
        <select
          aria-label={t('grouping')}
          value={grouping}
          onChange={(event) => setGrouping(event.currentTarget.value as typeof grouping)}
        >
          {GROUPINGS.map((name) => (
            <option key={name} value={name}>
              {t(`grouping_${name}`)}
            </option>
          ))}
        </select>
        <AgeFilter live={live} age={age} onChoose={setAge} />
        <span class="grow" />
        <button type="button" onClick={exportCsv}>
          {t('export_csv')}
        </button>
      </div>
      <div class="row toolbar">
        <span class="grow faint">{plural('table_count', tabs.length, t('number', chosen.length))}</span>
        {bulkButton(t('discard_selected'), () => actions.discardMany(chosen))}
        {bulkButton(t('wake_selected'), () => actions.wake(chosen))}
        {bulkButton(t('keep_selected'), () => actions.keep(chosen, !chosen.every((tab) => tab.keptByUser)))}
        <CloseButton live={live} tabs={chosen} />
      </div>
      <UndoBar count={live.system.closedTabs} />
      <VirtualTable
        label={t('view_tabs')}
        class="tab-table"
        empty={t('no_matching_tabs')}
        rows={rows}
        row={(row, index) => <Row key={row.key} {...{ row, index, columns, selection }} system={live.system} />}
        heading={
          <>
            <th scope="col" style={{ width: `${SELECT_WIDTH}px` }}>
              <span class="unseen">{t('column_selected')}</span>
              <SelectBox tabs={tabs} name={t('all_tabs')} selection={selection} />
            </th>
            {columns.map(columnHeading)}
            <th scope="col" style={{ width: `${KEEP_WIDTH}px` }}>
              {t('column_keep')}
            </th>
            <th scope="col" class="number" style={{ width: `${actionsWidth}px` }}>
              {t('column_actions')}
            </th>
          </>
        }
      />
    </div>
  );
}
