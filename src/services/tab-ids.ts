import * as v from 'valibot';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { ServiceError } from './protocol';

export const tabIdSchema = v.number('it must be a tab id');

export function pageOfTab(graph: Graph, id: number): PageNode {
  const page = graph.pageByTabId(id);
  if (!page) throw new ServiceError('not-found', `There is no tab with the id ${id}. A discard gives a tab a new id.`);
  return page;
}
