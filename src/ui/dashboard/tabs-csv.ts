import { csvFormatRows } from 'd3';
import type { PageView } from '../../services/views';
import { fitForDisk } from '../../storage/fit-for-disk';
import type { Value } from './table-model';

const CSV_FIELDS = [
  'title',
  'url',
  'state',
  'loading',
  'memoryBytes',
  'memorySource',
  'cpuLoad',
  'cpuSource',
  'rank',
  'returnChance',
  'discardCount',
  'autoDiscardable',
  'windowId',
  'groupId',
] as const;

function csvRows(tabs: readonly PageView[]): Value[][] {
  const date = (time: number | null) => time && new Date(time).toISOString();
  return [
    [...CSV_FIELDS, 'keptBecause', 'notFrozenBecause', 'visibilityChangedAt', 'dueAt', 'isLowerBound'],
    ...tabs
      .filter((tab) => !tab.incognito)
      .map((tab) => ({ ...tab, ...fitForDisk(tab) }))
      .map((tab) => [
        ...CSV_FIELDS.map((field) => tab[field]),
        tab.keptBecause.join(' '),
        tab.notFrozenBecause.join(' '),
        date(tab.visibilityChangedAt),
        date(tab.dueAt),
        tab.isLowerBound,
      ]),
  ];
}

/** A leading apostrophe keeps a spreadsheet from running a page's title as a formula. */
const asText = (value: Value) =>
  typeof value === 'string' && /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(value) ? `'${value}` : String(value ?? '');

/** The byte-order mark makes Excel read it as UTF-8. */
export const tabsAsCsv = (tabs: readonly PageView[]) =>
  `\ufeff${csvFormatRows(csvRows(tabs).map((row) => row.map(asText)))}\n`;
