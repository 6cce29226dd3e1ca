import type { PageView, SystemView } from '../../services/views';
import { useTabActions } from '../tabs/tab-actions';
import { TabButtons } from '../tabs/tab-buttons';
import { clip, formatCost, sumKnown, titleOf } from '../text/format';
import { plural, t } from '../text/messages';
import type { Column } from './table-columns';
import type { TableRow } from './table-model';

export interface RowSelection {
  has(tab: PageView): boolean;
  set(tabs: readonly PageView[], selected: boolean): void;
}

export function SelectBox({
  tabs,
  name,
  selection,
}: {
  tabs: readonly PageView[];
  name: string;
  selection: RowSelection;
}) {
  const checked = tabs.length > 0 && tabs.every(selection.has);
  return (
    <input
      type="checkbox"
      aria-label={t('select', clip(name, 60))}
      checked={checked}
      onChange={() => selection.set(tabs, !checked)}
    />
  );
}

export function Row({
  row,
  index,
  columns,
  selection,
  system,
}: {
  row: TableRow;
  index: number;
  columns: readonly Column[];
  selection: RowSelection;
  system: SystemView;
}) {
  const actions = useTabActions();
  if ('members' in row) {
    const { name, members } = row;
    const cost = formatCost({
      memoryBytes: sumKnown(members.map((tab) => tab.memoryBytes)),
      memorySource: system.memorySource,
      isLowerBound: members.some((tab) => tab.isLowerBound),
    });
    return (
      <tr class="group" aria-rowindex={index}>
        <td>
          <SelectBox tabs={members} name={name} selection={selection} />
        </td>
        <th scope="row" colSpan={columns.length + 2}>
          <strong>
            <bdi>{clip(name, 80)}</bdi>
          </strong>{' '}
          <span class="faint">{plural('group_total', members.length, cost)}</span>
        </th>
      </tr>
    );
  }
  const { tab } = row;
  return (
    <tr aria-rowindex={index} class={tab.state === 'discarded' ? 'faint' : undefined}>
      <td>
        <SelectBox tabs={[tab]} name={titleOf(tab)} selection={selection} />
      </td>
      {columns.map(({ heading, isNumber, cell, tooltip }) => (
        <td key={heading} class={isNumber ? 'number' : undefined} title={tooltip?.(tab)}>
          {cell(tab)}
        </td>
      ))}
      <td>
        <input
          type="checkbox"
          aria-label={t('keep_named', clip(titleOf(tab), 60))}
          checked={tab.keptByUser}
          onChange={() => actions.keep([tab], !tab.keptByUser)}
        />
      </td>
      <td>
        <TabButtons tab={tab} canFreeze={system.canFreeze} />
      </td>
    </tr>
  );
}
