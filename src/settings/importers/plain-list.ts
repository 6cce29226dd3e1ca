import { dsvFormat } from 'd3-dsv';
import type { Imported } from './imported';

const isRegex = (text: string) => /^(re:|\/.+\/[a-z]*$)/.test(text);
/** A word with no dot is a valid host too, but in a file it is far more likely a heading or a note. */
const looksLikeSite = (text: string) =>
  isRegex(text) || /^(\S*[\p{L}\d*][.:/][\p{L}\d*/]\S*|localhost|\[\S+)$/u.test(text);

function cellsOf(line: string, isTable: boolean): string[] {
  if (isRegex(line)) return [line];
  const delimiter = /[\t;,|]/.exec(line.replace(/"[^"]*"/g, ''))?.[0] ?? ',';
  const cells = (dsvFormat(delimiter).parseRows(line.replaceAll(`${delimiter} "`, `${delimiter}"`))[0] ?? []).map(
    (cell) => cell.trim(),
  );
  // A comma may also be part of one address.
  const isOneAddress =
    !isTable && /^[^\s"]+\/[^\s"]*[,;|][^\s",;|]+$/.test(line) && !cells.slice(1).some(looksLikeSite);
  return isOneAddress
    ? [line]
    : cells.flatMap((cell) =>
        cell.split(/[\s,;]+/).every(looksLikeSite) && !isRegex(cell) && !cell.includes('/')
          ? cell.split(/[\s,;]+/)
          : cell,
      );
}

/** Sites one to a line, or parted by commas, semicolons or tabs. Lines that start with `#` are comments. */
export function importPlainList(text: string): Imported {
  const lines = text.split('\n').map((line) => line.trim());
  const entries = lines.filter((line) => line && !/^(#|sep=.$)/.test(line));
  const heading = cellsOf(entries[0] ?? '', true);
  const isTable = heading.length > 1 && !heading.some(looksLikeSite);
  const rows = entries.map((line) => cellsOf(line, isTable).filter(Boolean));
  const firstSite = rows.findIndex((cells) => cells.some(looksLikeSite));
  // Whatever stands above the first site is a heading.
  const cells = firstSite < 0 ? [] : rows.slice(firstSite).flat();
  return {
    source: 'a list of sites',
    settings: {},
    sites: cells.filter(looksLikeSite).map((original) => ({ original, pattern: original })),
    leftOut: cells
      .filter((cell) => !looksLikeSite(cell))
      .map((cell) => `"${cell.slice(0, 80)}" does not look like a site.`),
  };
}
