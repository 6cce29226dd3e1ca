import { dsvFormat } from 'd3-dsv';
import type { Imported } from './imported';

const HEADING = /\b(web)?(site|url|domain|host(name)?|pattern|address(es)?|link|(white|allow)?list)s?\b/i;
const HOSTS = [
  /^(localhost|\[.*\]|\d{1,3}(\.\d{1,3}){3})(:.*)?$/i,
  /^\p{L}[\p{L}\d-]*:\d+$/u,
  /^[^\s@]*\.\p{L}[\p{L}\p{M}\d-]+\.?(:.*)?$/u,
];
const FILE_NAME = /\.(js|json|txt|csv|html?|exe|png|jpe?g|pdf|docx?|xlsx?)$/i;
/** In order: quoted text, a regular expression in either form, and anything else up to a separator. */
const TOKEN = /"((?:[^"]|"")*)"|re:.*|\/.+?\/[a-z]*(?=\s*(?:[,;\t]|$)|\s+\/)|[^\s,;|]+/g;

/** A word with no dot is a valid host too, but in a file it is far more likely a heading or a note. */
function looksLikeSite(text: string): boolean {
  if (/^(re:|\/.+\/[a-z]*$|[a-z*][a-z\d+-]*:(\/\/|\*)|\*[/?])/i.test(text)) return true;
  const host = text.split(/[/?#]/)[0] as string;
  return HOSTS.some((form) => form.test(host)) && !FILE_NAME.test(host);
}

/** Parts a line at commas, semicolons, bars and spaces, except within an address's path or a run of words. */
function entriesOf(line: string): string[] {
  const entries: string[] = [];
  let end = 0;
  for (const { 0: token, 1: quoted, index } of line.matchAll(TOKEN)) {
    const entry = quoted?.replaceAll('""', '"').trim() ?? token;
    const [gap, last] = [line.slice(end, index), entries.at(-1)];
    const isSameRun =
      last && (looksLikeSite(last) ? /^[,;|]+$/.test(gap) && /[^/]\/(?!\/)/.test(last) : /^ +$/.test(gap));
    if (isSameRun && quoted === undefined && !looksLikeSite(entry)) entries.push(`${entries.pop()}${gap}${entry}`);
    else if (entry) entries.push(entry);
    end = index + token.length;
  }
  return entries;
}

/** The sites of a table whose heading names their column. Other columns may hold titles that look like sites. */
function siteColumnOf(lines: readonly string[]): string[] | undefined {
  const firstSite = lines.findIndex((line) => entriesOf(line).some(looksLikeSite));
  const headingAt = lines.findLastIndex((line, i) => i < firstSite && HEADING.test(line));
  const delimiter = /[\t;,|]/.exec(lines[headingAt] ?? '')?.[0];
  if (!delimiter) return undefined;
  const [heading = [], ...rows] = dsvFormat(delimiter).parseRows(lines.slice(headingAt).join('\n'));
  const [best] = heading
    .flatMap((name, column) => (HEADING.test(name) ? [rows.map((row) => row[column]?.trim() ?? '')] : []))
    .sort((a, b) => b.filter(looksLikeSite).length - a.filter(looksLikeSite).length);
  return heading.filter((name) => name.trim()).length > 1 ? best?.filter(Boolean) : undefined;
}

/** Sites one to a line or parted by separators, or a table with a column of them. `#` and `//` start comments. */
export function importPlainList(text: string): Imported {
  const lines = text
    .split('\n')
    .map((line) => line.replace(/(^|\s)(#|\/\/)(\s.*)?$|^\s*#.*|^\s*[-*•] |^sep=.$/g, ''))
    .filter((line) => /[^\s,;|"]/.test(line));
  const entries = siteColumnOf(lines) ?? lines.flatMap((line) => entriesOf(line.trim()));
  const firstSite = entries.findIndex(looksLikeSite);
  return {
    source: 'a list of sites',
    settings: {},
    sites: entries.filter(looksLikeSite).map((original) => ({ original, pattern: original })),
    leftOut: entries
      .filter((entry, i) => !looksLikeSite(entry) && !(i < firstSite && HEADING.test(entry)))
      .map((entry) => `"${entry.slice(0, 80)}" does not look like a site.`),
  };
}
