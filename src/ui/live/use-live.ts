import { useLayoutEffect, useState } from 'preact/hooks';
import { subscribe } from '../../services/remote';
import type { LiveUpdate, NodeView, PageView, SystemView } from '../../services/views';
import { useIsShown } from './use-is-shown';

export interface Live {
  nodes: ReadonlyMap<string, NodeView>;
  pages: readonly PageView[];
  system: SystemView;
}

function applyUpdate(live: Live | undefined, { reset, changed, removed }: LiveUpdate): Live {
  const nodes = new Map(reset ? [] : live?.nodes);
  for (const id of removed) nodes.delete(id);
  for (const node of changed) nodes.set(node.id, node);
  const pages = [...nodes.values()].filter((node) => node.type === 'page');
  return { nodes, pages, system: nodes.get('system') as SystemView };
}

/** The worker's graph, kept current while the view is shown. `lost` is true while the worker cannot be reached. */
export function useLive(): { live: Live | undefined; lost: boolean } {
  const [state, setState] = useState<{ live: Live | undefined; lost: boolean }>({ live: undefined, lost: false });
  const isWanted = useIsShown() || !state.live;
  // An ordinary effect waits for a paint, which a hidden tab does not get.
  useLayoutEffect(() => {
    if (!isWanted) return undefined;
    return subscribe(
      (update) => setState(({ live }) => ({ live: applyUpdate(live, update), lost: false })),
      () => setState(({ live }) => ({ live, lost: true })),
    );
  }, [isWanted]);
  return state;
}
