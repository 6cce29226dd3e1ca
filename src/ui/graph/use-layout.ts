import { useMemo, useRef } from 'preact/hooks';
import type { Live } from '../live/use-live';
import { assignColumns, type Column } from './columns';
import { type Layout, layOut } from './layout';

export function useLayout(live: Live, width: number, capacity: number, wanted: ReadonlySet<string>): Layout {
  const columns = useRef<(Column | undefined)[]>([]);
  const layout = useRef<Layout>(undefined);
  return useMemo(() => {
    columns.current = assignColumns(live.pages, capacity, wanted, columns.current);
    layout.current = layOut(live.nodes, columns.current, width, layout.current?.colours);
    return layout.current;
  }, [live, width, capacity, wanted]);
}
