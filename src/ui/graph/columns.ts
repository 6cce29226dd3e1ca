import type { PageView } from '../../services/views';

export type FoldKind = 'smaller' | 'discarded';
export type Column = { id: string; page: PageView } | { id: string; fold: FoldKind; pages: PageView[] };

/** A page with a column keeps it until another is this much heavier, so near-equals do not trade places. */
const INCUMBENT_WEIGHT = 1.5;
const MOST_UNFOLDED = 30;

/**
 * Chooses the pages that get a column, and folds the rest. A column keeps the slot it had in `previous`; new ones take
 * the free slots, heaviest first. `wanted` pages are never folded.
 */
export function assignColumns(
  pages: readonly PageView[],
  capacity: number,
  wanted: ReadonlySet<string>,
  previous: readonly (Column | undefined)[],
): (Column | undefined)[] {
  const slotOf = new Map(previous.flatMap((column, slot) => (column ? [[column.id, slot] as const] : [])));
  const weight = (page: PageView) => ((page.memoryBytes ?? 0) + 1) * (slotOf.has(page.id) ? INCUMBENT_WEIGHT : 1);
  const ranked = pages.toSorted((a, b) => Number(wanted.has(b.id)) - Number(wanted.has(a.id)) || weight(b) - weight(a));

  const crowded = pages.length > Math.min(capacity, MOST_UNFOLDED);
  const isFolded = (page: PageView) => crowded && page.state === 'discarded' && !wanted.has(page.id);
  const discarded = ranked.filter(isFolded);
  const shown = ranked.filter((page) => !isFolded(page));
  const room = capacity - Math.sign(discarded.length);
  const smaller = shown.length > room ? shown.splice(room - 1) : [];

  const fold = (kind: FoldKind, folded: PageView[]) =>
    folded.length > 0 ? [{ id: `fold:${kind}`, fold: kind, pages: folded }] : [];
  const [own, folds] = [
    shown.map((page) => ({ id: page.id, page })),
    [...fold('smaller', smaller), ...fold('discarded', discarded)],
  ];
  // With no limit on columns, the end of the row would be out of sight.
  const columns: Column[] = Number.isFinite(capacity) ? [...own, ...folds] : [...folds, ...own];

  // Gaps are left where columns were, unless there would be more gap than graph.
  const lastSlot = Math.min(capacity, 2 * columns.length + 4);
  const slots: (Column | undefined)[] = [];
  const newcomers = columns.filter((column) => {
    const slot = slotOf.get(column.id) ?? lastSlot;
    if (slot < lastSlot) slots[slot] = column;
    return slot >= lastSlot;
  });
  let free = 0;
  for (const column of newcomers) {
    while (slots[free]) free++;
    slots[free] = column;
  }
  return Array.from(slots);
}
