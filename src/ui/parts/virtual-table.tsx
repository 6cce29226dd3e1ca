import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { useSize } from './use-size';

const ROW_HEIGHT = 34;
/** Rows drawn beyond the edge, so that Tab always has somewhere to go. */
const OVERSCAN = 8;

interface VirtualTableProps<Row> {
  label: string;
  class?: string;
  heading: ComponentChildren;
  rows: readonly Row[];
  /** `rowIndex` is for `aria-rowindex`. */
  row(row: Row, rowIndex: number): ComponentChildren;
  empty: string;
}

/** A table that draws only the rows in sight. */
export function VirtualTable<Row>({ label, heading, rows, row, empty, ...rest }: VirtualTableProps<Row>) {
  const { ref, height } = useSize<HTMLElement>();
  const [scrollTop, setScrollTop] = useState(0);
  const inSight = Math.ceil(height / ROW_HEIGHT) + 2 * OVERSCAN;
  const first = Math.max(0, Math.min(Math.floor(scrollTop / ROW_HEIGHT) - OVERSCAN, rows.length - inSight));
  const end = Math.min(rows.length, first + inSight);
  return (
    <section
      ref={ref}
      class="fill scroll virtual"
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
      tabIndex={0}
      onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
    >
      <table class={rest.class} aria-rowcount={rows.length + 1}>
        <thead>
          <tr aria-rowindex={1}>{heading}</tr>
        </thead>
        <tbody style={{ '--above': `${first * ROW_HEIGHT}px`, '--below': `${(rows.length - end) * ROW_HEIGHT}px` }}>
          {rows.slice(first, end).map((item, i) => row(item, first + i + 2))}
        </tbody>
      </table>
      {rows.length === 0 && <p class="empty short">{empty}</p>}
    </section>
  );
}
