import type { TopRow } from '../../profile/reports/top';
import { VirtualTable } from '../parts/virtual-table';
import { clip, formatPercent } from '../text/format';
import { t } from '../text/messages';
import { formatAmount } from './amounts';

const HEADINGS = ['flat', 'flat_share', 'sum_share', 'cum', 'cum_share'] as const;

export function TopTable({ rows, unit }: { rows: TopRow[]; unit: string }) {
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
          <th scope="col">{t('top_name')}</th>
        </>
      }
      rows={rows}
      row={(row, index) => (
        <tr key={row.id} aria-rowindex={index}>
          <td class="number">{formatAmount(row.flat, unit)}</td>
          <td class="number">{formatPercent(row.flatShare, 2)}</td>
          <td class="number">{formatPercent(row.sumShare, 2)}</td>
          <td class="number">{formatAmount(row.cum, unit)}</td>
          <td class="number">{formatPercent(row.cumShare, 2)}</td>
          <td title={clip(row.name, 500)}>
            <bdi>{clip(row.name)}</bdi>
          </td>
        </tr>
      )}
    />
  );
}
