import type { Graph } from '../graph/graph';
import { type Implementation, noArgs } from './broker';
import type { TabsService } from './interfaces';
import type { Presenter } from './presenter';

export function tabsService(
  graph: Graph,
  presenter: Presenter,
  refresh: () => Promise<void>,
): Implementation<TabsService> {
  return {
    list: {
      args: noArgs,
      async run() {
        await refresh();
        return [...graph.nodes('page')].map((page) => presenter.page(page));
      },
    },
  };
}
