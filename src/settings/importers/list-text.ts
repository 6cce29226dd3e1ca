import { entriesOf, looksLikeSite } from '../site-entries';
import { headingScore } from './headings';
import type { ColumnChoice } from './imported';
import { namesInTitles, titleLines } from './title-lines';

export interface ListReading {
  sites: string[];
  /** Entries in which no site was found. */
  others: string[];
  /** Sites that stand in a comment, or outside a table's column of sites. */
  passedOver: string[];
  /** Text that was taken for the title of an address. */
  titles?: string[];
  /** A table's rows with no site in its column of sites. */
  emptyRows?: string[];
  columnChoice?: ColumnChoice;
}

const COMMENT = /(^|\s)(#|\/\/)(\s.*)?$|^\s*#.*/;

export const isComment = (text: string) => /^\s*(#|\/\/)/.test(text);

/** A colon after a host belongs to the sentence. */
const withoutPunctuation = (entry: string) => entry.replace(/^([^\s/:.]*\.[^\s/:]+):$/, '$1');

/** The entries of a line or a cell, without its comment, its bullet and the Markdown around its links. */
export const entriesIn = (text: string) =>
  entriesOf(
    text
      .replace(/(?<=^|[\s,;|*])\[[^[\]]*\]\(((?:[^\s()]|\([^\s()]*\))+)(?: "[^"]*")?\)/g, '$1')
      .replace(/(?<=^|\s)(?:<(\w+:\/\/[^\s>]+)>|`([^`]+)`)/g, '$1$2')
      .replace(/(?<=^|\s)\((\w+:\/\/\S+)\)(?=[.,;]?(\s|$))|（(\w+:\/\/[^\s）]+)）/g, '$1 $3')
      // These need no space after them.
      .replace(/(?<=^[^/]{0,99})：(?![\d/])/g, ': ')
      .replace(/(?<=\w\.[a-z]{2,63}\/?)。|。\s*$/g, ' ')
      .replace(COMMENT, '')
      .replace(/^\s*([-*+•]|\d+[.)]) (\[[ x]\] )?/, '')
      .trim(),
  ).map(withoutPunctuation);

/** Sites one to a line, or parted by separators. */
export function readLines(lines: readonly string[]): ListReading {
  const byLine = lines.map(entriesIn);
  const titled = titleLines(byLine);
  const names = namesInTitles(byLine);
  const entries = byLine.flatMap((line, i) => {
    const inTitle = new Set(names[i]);
    return titled.has(line) ? [] : line.filter((entry) => !inTitle.has(entry));
  });
  const firstSite = entries.findIndex(looksLikeSite);
  const firstLine = byLine.find((line) => line.length > 0);
  const isHeading = (line: string[]) => line === firstLine && titled.size === 1 && headingScore(line.join(' ')) > 0;
  return {
    sites: entries.filter(looksLikeSite),
    others: entries.filter((entry, i) => !looksLikeSite(entry) && !(i < firstSite && headingScore(entry) > 0)),
    titles: byLine.flatMap((line, i) => {
      if (!titled.has(line)) return names[i] ?? [];
      return isHeading(line) && !line.some(looksLikeSite) ? [] : (lines[i] as string).trim();
    }),
    passedOver: lines
      .filter((_, i) => !byLine[i]?.some(looksLikeSite))
      .flatMap((line) => entriesOf(COMMENT.exec(line)?.[0].replace(/^[\s#/]+/, '') ?? '').filter(looksLikeSite)),
  };
}
