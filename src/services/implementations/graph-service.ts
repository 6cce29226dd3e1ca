import * as v from 'valibot';
import { type Describer, describe } from '../../graph/describers';
import type { Graph } from '../../graph/graph';
import type { GraphNode } from '../../graph/nodes';
import { allNodes, edgesFrom } from '../../graph/traversal';
import { message } from '../../messages/message';
import { ServiceError } from '../../messages/service-error';
import { type Implementation, noArgs } from '../broker';
import type { GraphService, GraphSnapshot } from '../interfaces';

function summarise(node: GraphNode): GraphSnapshot['nodes'][number] {
  const { id, type } = node;
  switch (node.type) {
    case 'page':
      return { id, type, url: node.url, tabId: node.tabId };
    case 'frame':
      return {
        id,
        type,
        url: node.url,
        tabId: node.page.tabId,
        processId: node.process?.processId,
        current: node.current,
        cached: node.cached,
      };
    case 'worker':
      return { id, type, url: node.url, processId: node.process?.processId };
    case 'process':
      return { id, type, processId: node.processId, kind: node.kind };
    case 'system':
      return { id, type };
  }
}

export function graphService(
  graph: Graph,
  describers: readonly Describer[],
  refresh: () => Promise<void>,
): Implementation<GraphService> {
  return {
    snapshot: {
      args: noArgs,
      async run() {
        await refresh();
        const nodes = allNodes(graph);
        return { nodes: nodes.map(summarise), edges: nodes.flatMap(edgesFrom) };
      },
    },
    describe: {
      args: v.tuple([v.string()]),
      run([nodeId]) {
        const node = graph.nodeById(nodeId);
        if (!node) throw new ServiceError('not-found', message('error_no_node', nodeId));
        return describe(node, describers);
      },
    },
  };
}
