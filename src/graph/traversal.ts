import { type Graph, NODE_TYPES } from './graph';
import type { FrameNode, GraphNode, PageNode, ProcessNode } from './nodes';

export interface GraphEdge {
  from: string;
  to: string;
  type: 'page' | 'parent' | 'process' | 'client' | 'opener';
}

export function allNodes(graph: Graph): GraphNode[] {
  return NODE_TYPES.flatMap((type): GraphNode[] => [...graph.nodes(type)]);
}

/** A frame points to its parent, or to its page if it has none. */
export function edgesFrom(node: GraphNode): GraphEdge[] {
  const edge = (type: GraphEdge['type'], to: GraphNode | null) => (to ? [{ from: node.id, to: to.id, type }] : []);
  switch (node.type) {
    case 'page':
      return edge('opener', node.opener);
    case 'frame':
      return [
        ...(node.parent ? edge('parent', node.parent) : edge('page', node.page)),
        ...edge('process', node.process),
      ];
    case 'worker':
      return [...[...node.clients].flatMap((client) => edge('client', client)), ...edge('process', node.process)];
    default:
      return [];
  }
}

export function processesOf(page: PageNode): Set<ProcessNode> {
  const hosted = [...page.frames].flatMap((frame) => [frame, ...frame.workers]);
  return new Set(hosted.flatMap((node) => node.process ?? []));
}

/** The pages that keep a process alive, through a frame or as clients of a worker. */
export function pagesIn(process: ProcessNode): Set<PageNode> {
  const clients = [...process.workers].flatMap((worker) => [...worker.clients]);
  return new Set([...process.frames, ...clients].map((frame) => frame.page));
}

/** The frame and its ancestors, outermost first. */
export function pathTo(frame: FrameNode): FrameNode[] {
  return frame.parent ? [...pathTo(frame.parent), frame] : [frame];
}
