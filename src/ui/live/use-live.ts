import { useEffect, useState } from 'preact/hooks';
import { subscribe } from '../../services/remote';
import type { LiveUpdate, NodeView, PageView, SystemView } from '../../services/views';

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

/** The worker's graph, kept current. `lost` is true while the worker cannot be reached. */
export function useLive(): { live: Live | undefined; lost: boolean } {
  const [state, setState] = useState<{ live: Live | undefined; lost: boolean }>({ live: undefined, lost: false });
  useEffect(
    () =>
      subscribe(
        (update) => setState(({ live }) => ({ live: applyUpdate(live, update), lost: false })),
        () => setState(({ live }) => ({ live, lost: true })),
      ),
    [],
  );
  return state;
}
