import { message, Problem } from '../../messages/message';
import { headingScore } from './headings';
import type { Column, Imported } from './imported';
import { type ListReading, readLines } from './list-text';
import type { Values } from './peer-values';
import { isDotlessName, isNameLike } from './site-likeness';
import { MOST_COLUMNS, readRows, readTable } from './site-table';

/** Excel's way to name the separator. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*\n/i;
/** Text with more other things than this for each site is prose that happens to name one. */
const MOST_OTHERS_PER_SITE = 4;

const whyNotTaken = (text: string) =>
  isDotlessName(text) ? message('error_host_lacks_dot', text, text) : message('error_not_a_site', text.slice(0, 80));

/** A list that was copied out of a program, such as `sites = ['a.example', 'b.example']`. */
const IN_BRACKETS = /^\s*(?:[\w$ ]+=\s*)?@?[[({]\s*(['"‘“][\s\S]*['"’”],?)\s*[\])}];?\s*$/;

function importReading(reading: ListReading): Imported {
  const { sites, others, passedOver, titles = [], emptyRows = [], columnChoice } = reading;
  const names = sites.filter(isNameLike);
  const taken = new Set(sites);
  return {
    source: message('error_source_list'),
    settings: {},
    sites: sites.map((original) => ({ original, pattern: original })),
    leftOut: [
      ...others.map(whyNotTaken),
      ...emptyRows.map((row) => message('error_row_has_no_site', row.slice(0, 80))),
      ...titles.map((title) =>
        isDotlessName(title) && title === title.toLowerCase()
          ? whyNotTaken(title)
          : message('error_title_not_site', title.slice(0, 80)),
      ),
      ...passedOver
        .filter((site) => !taken.has(site))
        .map((site) => message('error_site_in_comment', site.slice(0, 80))),
    ],
    caveats: names.length > 0 ? [message('error_sites_may_be_names', [...new Set(names)].join(', '))] : [],
    columnChoice,
  };
}

/** Records with the same fields are a table too. Undefined if no field holds sites. */
export function importRecords(records: Values[], column?: Column): Imported | undefined {
  const fields = [...new Set(records.flatMap(Object.keys))].slice(0, MOST_COLUMNS);
  const cellOf = (value: unknown) => (typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));
  const reading = readRows([fields, ...records.map((record) => fields.map((field) => cellOf(record[field])))], column);
  return reading.sites.length > 0 || reading.columnChoice ? importReading(reading) : undefined;
}

/** A table with a column of sites, or else a list of them. Undefined for text that is neither. */
export function importPlainList(text: string, column?: Column): Imported | undefined {
  const body = text.replace(SEPARATOR_LINE, '').replace(/[\v\f\x85\u2028\u2029]/g, '\n');
  const bracketed = IN_BRACKETS.exec(body)?.[1];
  const table = bracketed ? undefined : readTable(body, SEPARATOR_LINE.exec(text)?.[1], column);
  const reading = table ?? readLines((bracketed ?? body).split('\n'));
  const { sites, others } = reading;
  if (table?.columnChoice) return importReading(table);
  if (sites.length === 0 && /^[^\n.]+$/.test(body.trim()) && others.some((other) => headingScore(other) === 1))
    throw new Problem('error_file_has_only_heading');
  if (sites.length === 0 && others.some(isDotlessName) && others.filter(isDotlessName).length >= others.length - 1) {
    const name = others.findLast(isDotlessName);
    throw new Problem('error_hosts_all_lack_dot', name ?? '');
  }
  const isProse =
    !table && others.filter((other) => !isDotlessName(other)).length > MOST_OTHERS_PER_SITE * sites.length;
  return sites.length === 0 || isProse ? undefined : importReading(reading);
}
