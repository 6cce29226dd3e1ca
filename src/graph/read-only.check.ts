// Never run. The type checker fails here if the public face of the graph becomes writable.
import type { Graph } from './graph';
import type { FrameNode, PageNode } from './nodes';

export function writesAreTypeErrors(graph: Graph, page: PageNode, frame: FrameNode): void {
  // @ts-expect-error: properties are read-only
  page.pinned = true;
  // @ts-expect-error: edges are read-only
  page.frames.add(frame);
  // @ts-expect-error: nodes reached through edges are read-only
  frame.page.mainFrame = null;
  // @ts-expect-error: the public graph has no writer
  graph.set(page, {});
}
