import type { Selection } from './selection';

export interface TopRow {
  /** The function's index in the selection. */
  id: number;
  name: string;
  /** `file:line`, if the profile says. */
  source?: string;
  flat: number;
  cum: number;
  /** Of the total, without sign, as pprof shows them. */
  flatShare: number;
  sumShare: number;
  cumShare: number;
}

/** pprof's default. */
export const NODE_FRACTION = 0.005;

export const cutoffFor = ({ stacks }: Selection, fraction: number) =>
  Math.abs(
    Math.trunc(stacks.reduce((sum, { functions, value }) => sum + (functions.length > 0 ? value : 0), 0) * fraction),
  );

/** The pages of a live profile, whose stacks end in a page and its site. */
function pagesIn({ names, stacks }: Selection): Set<number | undefined> {
  const isKind = (id: number | undefined, kind: string) => names[id ?? -1]?.startsWith(`${kind} `);
  const live = stacks.filter(({ functions }) => isKind(functions.at(-1), 'site') && isKind(functions.at(-2), 'page'));
  return new Set(live.map(({ functions }) => functions.at(-2)));
}

/**
 * Functions, largest first. One that is in a stack twice counts once. Those under `fraction` of the whole are left out.
 * A page has no flat size, so a comparison of live profiles in flat order is led by the pages that grew.
 */
export function topRows(selection: Selection, fraction = NODE_FRACTION, order: 'flat' | 'cum' = 'flat'): TopRow[] {
  const { names, sources, stacks, total } = selection;
  const counts = names.map((name, id) => ({ id, name, flat: 0, cum: 0, lastStack: -1 }));
  stacks.forEach(({ functions, value }, index) => {
    functions.forEach((id, depth) => {
      const count = counts[id] as (typeof counts)[number];
      if (depth === 0) count.flat += value;
      if (count.lastStack !== index) count.cum += value;
      count.lastStack = index;
    });
  });

  const cutoff = cutoffFor(selection, fraction);
  const kept = counts.filter(({ flat, cum }) => (flat !== 0 || cum !== 0) && Math.abs(cum) >= cutoff);
  const pages = selection.isComparison && order === 'flat' ? pagesIn(selection) : undefined;
  const pageGrowth = ({ id, cum }: (typeof counts)[number]) => (pages?.has(id) ? Math.max(cum, 0) : 0);
  kept.sort(
    (a, b) =>
      pageGrowth(b) - pageGrowth(a) ||
      Math.abs(b[order]) - Math.abs(a[order]) ||
      Math.abs(b.cum) - Math.abs(a.cum) ||
      (a.name < b.name ? -1 : 1),
  );
  const share = (value: number) => (total === 0 ? 0 : Math.abs(value / total));
  let sum = 0;
  return kept.map(({ id, name, flat, cum }) => {
    sum += flat;
    return {
      id,
      name,
      source: sources[id],
      flat,
      cum,
      flatShare: share(flat),
      sumShare: share(sum),
      cumShare: share(cum),
    };
  });
}

/** The table in pprof's layout, with exact values unless `format` is given. */
export function topAsText(rows: readonly TopRow[], unit: string, format?: (value: number) => string): string {
  const value = format ?? ((number: number) => `${number}${unit === 'bytes' && number ? 'B' : ''}`);
  const percent = (share: number) => `${(share * 100).toFixed(2)}%`;
  const line = (cells: string[], name: string) =>
    `${cells.map((cell, i) => cell.padStart(i % 3 === 0 ? 13 : 8)).join(' ')}  ${name}\n`;
  const body = rows.map((row) =>
    line(
      [value(row.flat), percent(row.flatShare), percent(row.sumShare), value(row.cum), percent(row.cumShare)],
      row.name,
    ),
  );
  return line(['flat', 'flat%', 'sum%', 'cum', 'cum%'], 'name') + body.join('');
}
