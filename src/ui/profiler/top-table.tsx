import type { TopRow } from '../../profile/reports/top';
import { VirtualTable } from '../parts/virtual-table';
import { clip, formatPercent } from '../text/format';
import { t } from '../text/messages';
import { formatAmount } from './amounts';
import { ClassName } from './class-name';

const HEADINGS = ['flat', 'flat_share', 'sum_share', 'cum', 'cum_share'] as const;

/** Where the rows are classes, `onChoose` is given, and each name is a button. */
export function TopTable({
  rows,
  unit,
  chosen,
  onChoose,
}: {
  rows: TopRow[];
  unit: string;
  chosen?: string;
  onChoose?(name: string): void;
}) {
  return (
    <VirtualTable
      label={t('report_top')}
      empty={t('no_samples')}
      heading={
        <>
          {HEADINGS.map((name) => (
            <th key={name} scope="col" class="number amount">
              {t(`top_${name}`)}
            </th>
          ))}
          <th scope="col">{t(onChoose ? 'top_class' : 'top_name')}</th>
        </>
      }
      rows={rows}
      row={(row, index) => (
        <tr key={row.id} aria-rowindex={index} class={onChoose && row.name === chosen ? 'chosen' : undefined}>
          <td class="number">{formatAmount(row.flat, unit)}</td>
          <td class="number">{formatPercent(row.flatShare, 2)}</td>
          <td class="number">{formatPercent(row.sumShare, 2)}</td>
          <td class="number">{formatAmount(row.cum, unit)}</td>
          <td class="number">{formatPercent(row.cumShare, 2)}</td>
          <td title={clip(row.name, 500)}>
            {onChoose ? (
              <button
                type="button"
                class="plain class-button"
                aria-expanded={row.name === chosen}
                onClick={() => onChoose(row.name)}
              >
                <ClassName name={row.name} />
              </button>
            ) : (
              <bdi>{clip(row.name)}</bdi>
            )}
          </td>
        </tr>
      )}
    />
  );
}
