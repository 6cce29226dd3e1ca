import { dsvFormat } from 'd3-dsv';
import { looksLikeSite } from '../site-entries';
import { headingScore } from './headings';
import type { Column } from './imported';
import { entriesIn, isComment, type ListReading } from './list-text';
import { type ColumnCandidate, holdsNames, pickColumn } from './site-column';
import { isDotlessName } from './site-likeness';

/** The rarer in titles and addresses a separator is, the earlier it comes, and so it wins a tie. */
const SEPARATORS = ['\t', ';', ',', '|'];
/** An address keeps these unescaped in its path, so a single line with them is never taken for a table. */
const WIDE_SEPARATORS = ['，', '；', '、'];
export const MOST_COLUMNS = 100;
const MOST_EXAMPLES = 2;

/** `sites` is empty unless the cell holds nothing else. */
type Cell = { text: string; sites: string[] };
type Row = Cell[];
interface Table {
  rows: Row[];
  /** The rows above the first one with a site. */
  top: Set<Row>;
  heading: Row | undefined;
  /** The columns that hold a site, or whose heading says that they do. */
  candidates: ColumnCandidate[];
  column: number;
  isUnclear: boolean;
}

function cellOf(raw: string): Cell {
  const text = raw.trim();
  const entries = entriesIn(text);
  return { text, sites: entries.every(looksLikeSite) ? entries : [] };
}

const isSite = (cell?: Cell) => Boolean(cell?.sites.length);
const hasScheme = (cell?: Cell) => Boolean(cell?.sites[0]?.includes('://'));
/** A label and a site, as in "Work: a.example, b.example". */
const startsList = ({ text }: Cell) => looksLikeSite(/^[^:：]+(?:: |：)\s*(\S+)$/.exec(text)?.[1] ?? '');
const filled = (row: Row) => row.filter(({ text }) => text);
const textOf = (row: Row) =>
  filled(row)
    .map(({ text }) => text)
    .join(', ');
const namesSites = (row: Row) => row.some(({ text }) => headingScore(text) > 0);
const rowsWithSite = ({ rows, column }: Table) => rows.filter((row) => isSite(row[column]));
const besideSites = (table: Table) => rowsWithSite(table).flatMap((row) => filled(row.toSpliced(table.column, 1)));

function tableOf(cells: string[][]): Table {
  const rows = cells.map((row) => row.map(cellOf)).filter((row) => /[^\s,:=-]/.test(textOf(row)));
  const firstSite = rows.findIndex((row) => row.some(isSite));
  const top = rows.slice(0, Math.max(0, firstSite));
  const headings = top.filter((row) => filled(row).length > 1 && !/^(#|\/\/)\s/.test(textOf(row)));
  const heading = headings.find(namesSites) ?? headings[0];
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const candidates = Array.from({ length: Math.min(width, MOST_COLUMNS) }, (_, index) => ({
    index,
    heading: heading?.[index]?.text ?? '',
    sites: rows.flatMap((row) => row[index]?.sites[0] ?? []),
  })).filter(({ sites, heading }) => sites.length > 0 || headingScore(heading) > 0);
  const { column, isUnclear } = pickColumn(candidates);
  return { rows, top: new Set(top), heading, candidates, column: column?.index ?? 0, isUnclear };
}

/** Whether a row has several cells, rather than one address such as `map.example/@51.5,0.1` or `re:a{1,2}`. */
function hasColumns(row: Row, column: number): boolean {
  const isCutAddress = column === 0 && /(^re:|[^/]\/[^/]).*(\d\n-?\d|\n_)/.test(`${row[0]?.text}\n${row[1]?.text}`);
  const isCutRegex = row.some(({ text }) => /(^|\s)re:\S*[[({][^\])}]*$/.test(text));
  return row.length > 1 && !isCutAddress && !isCutRegex;
}

/** Rows of one length. Filled with sites, they may be a list or a table, and only the user knows. */
const isGrid = ({ rows, column }: Table) =>
  rows.length > 1 && rows.every((row) => row.length === rows[0]?.length && hasColumns(row, column));

/** A list with several sites to a line has separators too. A table has a heading, or other things beside its sites. */
function isTable(table: Table): boolean {
  const rows = table.rows.filter((row) => (table.heading ? row.some(isSite) : isSite(row[table.column])));
  const withColumns = rows.filter((row) => hasColumns(row, table.column)).length;
  if (table.heading && namesSites(table.heading)) return withColumns > 0;
  // Any other first row may be a page's title with a comma in it.
  if (withColumns <= rows.length / 2) return false;
  if (table.heading) return true;
  const beside = besideSites(table);
  const areTitles = rows.length > 1 && rows.every((row) => hasScheme(row[table.column])) && !beside.some(hasScheme);
  const others = table.candidates.filter(({ index }) => index !== table.column);
  const areNames = isGrid(table) && others.every(holdsNames) && !table.candidates.every(holdsNames);
  return areTitles || areNames || beside.filter((cell) => isSite(cell) || startsList(cell)).length < beside.length / 2;
}

function readingOf(table: Table, chosen: Column): ListReading {
  const { rows, top, heading, candidates, isUnclear } = table;
  const isChosen = (at: number) => chosen === 'all' || at === chosen;
  const sitesIn = (row: Row) => row.flatMap(({ sites }, at) => (isChosen(at) ? sites : []));
  const isCaption = (row: Row) => top.has(row) && (row === heading || filled(row).length === 1) && namesSites(row);
  const isRemark = (row: Row) => isComment(textOf(row)) && filled(row).length === 1 && !/\S\.\S/.test(textOf(row));
  // Under a heading such as Title or Notes, text that looks like a site is not meant as one.
  const isDescription = (at: number) => {
    const name = heading?.[at]?.text ?? '';
    return namesSites(heading ?? []) && /\p{L}/u.test(name) && headingScore(name) === 0;
  };
  const dotlessIn = (row: Row) => {
    const text = chosen === 'all' || top.has(row) ? '' : (row[chosen]?.text ?? '');
    return isDotlessName(text) ? [text] : [];
  };
  const withSites = rows.filter((row) => sitesIn(row).length > 0);
  const without = rows.filter((row) => sitesIn(row).length === 0 && !isCaption(row) && !isRemark(row));
  // A single row may as well be a list, and so may rows that are taken whole.
  const isList = rows.length === 1 || (chosen === 'all' && !heading);
  const columns = candidates
    .filter(({ index, sites }) => sites.length > 0 || index === table.column)
    .map(({ index, heading, sites }) => ({ index, heading, examples: sites.slice(0, MOST_EXAMPLES) }));
  return {
    sites: withSites.flatMap(sitesIn),
    others: [
      ...without.flatMap(dotlessIn),
      ...(isList ? withSites.flatMap(filled).flatMap((cell) => (isSite(cell) ? [] : cell.text)) : []),
    ],
    // A quote that is never closed draws the lines after it into one cell, so each line is named.
    emptyRows: without.filter((row) => dotlessIn(row).length === 0).flatMap((row) => textOf(row).split(/\n+/)),
    passedOver: withSites.flatMap((row) =>
      row.flatMap(({ sites }, at) => (isChosen(at) || isDescription(at) ? [] : sites)),
    ),
    columnChoice: columns.length > 1 ? { columns, chosen, isUnclear } : undefined,
  };
}

/** Reads rows that are known to be a table. */
export function readRows(cells: string[][], column?: Column): ListReading {
  const table = tableOf(cells);
  return readingOf(table, column ?? table.column);
}

/** Columns that are lined up with spaces. Only a heading tells them from a list with remarks. */
function alignedTables(text: string): Table[] {
  if (!/\S {2,}\S/.test(text)) return [];
  const table = tableOf(text.split('\n').map((line) => line.trim().split(/ {2,}/)));
  const { heading, rows } = table;
  return heading && namesSites(heading) && rows.every((row) => row.length <= heading.length) ? [table] : [];
}

/** Undefined if the text is not a table with a column of sites. `column` overrules Headroom's own pick. */
export function readTable(text: string, declaredSeparator?: string, column?: Column): ListReading | undefined {
  const fullestColumn = ({ candidates }: Table) => Math.max(0, ...candidates.map(({ sites }) => sites.length));
  const separators = text.trim().includes('\n') ? [...SEPARATORS, ...WIDE_SEPARATORS] : SEPARATORS;
  const parsed = (declaredSeparator ? [declaredSeparator] : separators)
    .filter((separator) => text.includes(separator))
    .map((separator) => tableOf(dsvFormat(separator).parseRows(text)))
    .concat(alignedTables(text))
    .sort((a, b) => fullestColumn(b) - fullestColumn(a));
  const table = parsed.find(isTable);
  if (table) return readingOf(table, column ?? table.column);
  const grid = parsed.find((table) => isGrid(table) && table.rows.flat().every((cell) => isSite(cell) || !cell.text));
  return grid && readingOf({ ...grid, isUnclear: true }, column ?? 'all');
}
