import * as v from 'valibot';
import type { Graph } from '../../graph/graph';
import type { PageNode } from '../../graph/nodes';
import { message } from '../../messages/message';
import { ServiceError } from '../../messages/service-error';

export const tabIdSchema = v.number('it must be a tab id');
export const tabIdsSchema = v.array(tabIdSchema, 'it must be a list of tab ids');
export const forceOption = v.optional(v.object({ force: v.optional(v.boolean()) }));

/** Tabs that have gone are left out. */
export const pagesOfTabs = (graph: Graph, ids: number[]) => ids.flatMap((id) => graph.pageByTabId(id) ?? []);

export function pageOfTab(graph: Graph, id: number): PageNode {
  const page = graph.pageByTabId(id);
  if (!page) throw new ServiceError('not-found', message('error_no_tab', id));
  return page;
}
