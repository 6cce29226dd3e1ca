import * as v from 'valibot';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import type { ExplicitDiscards } from '../policies/explicit-discards';
import { type Implementation, noArgs } from './broker';
import type { TabsService } from './interfaces';
import type { Presenter } from './presenter';
import { ServiceError } from './protocol';

interface TabsServiceParts {
  graph: Graph;
  presenter: Presenter;
  discards: ExplicitDiscards;
  refresh(): Promise<void>;
  keep(page: PageNode, kept: boolean): Promise<void>;
}

const tabId = v.number('it must be a tab id');
const tabIds = v.array(tabId, 'it must be a list of tab ids');

export function tabsService(parts: TabsServiceParts): Implementation<TabsService> {
  const { graph, presenter, discards } = parts;
  const pagesOf = (ids: number[]) => ids.flatMap((id) => graph.pageByTabId(id) ?? []);
  function pageOf(id: number): PageNode {
    const page = graph.pageByTabId(id);
    if (!page)
      throw new ServiceError('not-found', `There is no tab with the id ${id}. A discard gives a tab a new id.`);
    return page;
  }
  return {
    list: {
      args: noArgs,
      async run() {
        await parts.refresh();
        return [...graph.nodes('page')].map((page) => presenter.page(page));
      },
    },
    discard: {
      args: v.tuple([tabId, v.optional(v.object({ force: v.optional(v.boolean()) }))]),
      run: ([id, options]) => discards.one(pageOf(id), options?.force ?? false),
    },
    discardMany: { args: v.tuple([tabIds]), run: ([ids]) => discards.many(pagesOf(ids)) },
    keep: { args: v.tuple([tabId, v.boolean()]), run: ([id, kept]) => parts.keep(pageOf(id), kept) },
  };
}
