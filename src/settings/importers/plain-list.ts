import { message, Problem } from '../../messages/message';
import type { Imported } from './imported';
import { headingScore, readLines } from './list-text';
import { readTable } from './site-table';

/** Excel's way to name the separator. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*\n/i;
/** Text with more other things than this for each site is prose that happens to name one. */
const MOST_OTHERS_PER_SITE = 4;

const isDotlessName = (text: string) => /^\p{L}[\p{L}\d-]{0,62}$/u.test(text);

const whyNotTaken = (text: string) =>
  isDotlessName(text)
    ? message('error_no_dot_so_was', text, text)
    : message('error_does_not_look_like', text.slice(0, 80));

/** A table with a column of sites, or else a list of them. Undefined for text that is neither. */
export function importPlainList(text: string): Imported | undefined {
  const body = text.replace(SEPARATOR_LINE, '');
  const table = readTable(body, SEPARATOR_LINE.exec(text)?.[1]);
  const { sites, others, passedOver } = table ?? readLines(body.split('\n'));
  if (sites.length === 0 && /^[^\n.]+$/.test(body.trim()) && others.some((other) => headingScore(other) === 1))
    throw new Problem('error_file_heading_no_sites');
  if (sites.length === 0 && others.some(isDotlessName) && others.filter(isDotlessName).length >= others.length - 1) {
    const name = others.findLast(isDotlessName);
    throw new Problem('error_names_file_have_no', name ?? '');
  }
  const isProse =
    !table && others.filter((other) => !isDotlessName(other)).length > MOST_OTHERS_PER_SITE * sites.length;
  if (sites.length === 0 || isProse) return undefined;
  const taken = new Set(sites);
  return {
    source: message('error_source_list'),
    settings: {},
    sites: sites.map((original) => ({ original, pattern: original })),
    leftOut: [
      ...others.map(whyNotTaken),
      ...passedOver
        .filter((site) => !taken.has(site))
        .map((site) => message('error_comment_or_outside_column', site.slice(0, 80))),
    ],
  };
}
