import * as v from 'valibot';
import type { Graph } from '../../graph/graph';
import type { PageNode } from '../../graph/nodes';
import { message } from '../../messages/message';
import { ServiceError } from '../../messages/service-error';

export const tabIdSchema = v.number('it must be a tab id');

export function pageOfTab(graph: Graph, id: number): PageNode {
  const page = graph.pageByTabId(id);
  if (!page) throw new ServiceError('not-found', message('error_no_tab', id));
  return page;
}
