import { group, sum } from 'd3';
import type { PageView } from '../../services/views';

export type Value = string | number | boolean | null;

export interface Sorting {
  value(tab: PageView): Value;
  descending: boolean;
}

export type TableRow = { key: string; tab: PageView } | { key: string; name: string; members: PageView[] };

const collator = new Intl.Collator(undefined, { numeric: true });

/** Unknown values come last in either direction. */
export function sortTabs(tabs: readonly PageView[], sorting: Sorting): PageView[] {
  const compare = (a: Value, b: Value) => {
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    const order = typeof a === 'string' ? collator.compare(a, String(b)) : Number(a) - Number(b);
    return sorting.descending ? -order : order;
  };
  return tabs
    .map((tab) => ({ tab, value: sorting.value(tab) }))
    .sort((a, b) => compare(a.value, b.value))
    .map(({ tab }) => tab);
}

/** With `groupOf`, each group gets a heading row, heaviest group first. */
export function toRows(
  tabs: readonly PageView[],
  groupOf?: (tab: PageView) => { id: unknown; name: string },
): TableRow[] {
  const rowsOf = (members: readonly PageView[]) => members.map((tab) => ({ key: tab.id, tab }));
  if (!groupOf) return rowsOf(tabs);
  const weight = (members: PageView[]) => sum(members, (tab) => tab.memoryBytes);
  return [...group(tabs, (tab) => groupOf(tab).id)]
    .sort(([, a], [, b]) => weight(b) - weight(a))
    .flatMap(([id, members]) => [
      { key: `group:${id}`, name: groupOf(members[0] as PageView).name, members },
      ...rowsOf(members),
    ]);
}
