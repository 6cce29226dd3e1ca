import { useMemo, useRef } from 'preact/hooks';
import type { Live } from '../live/use-live';
import { assignColumns, type Column } from './columns';
import { type Layout, layOut } from './layout';

export function useLayout(live: Live, width: number, capacity: number, wanted: ReadonlySet<string>): Layout {
  const columns = useRef<(Column | undefined)[]>([]);
  return useMemo(() => {
    columns.current = assignColumns(live.pages, capacity, wanted, columns.current);
    return layOut(live.nodes, columns.current, width);
  }, [live, width, capacity, wanted]);
}
