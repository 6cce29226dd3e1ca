import type { FrameNode, GraphNode, NodeOfType, NodeType, PageNode, ProcessNode, SystemNode } from './nodes';

/**
 * Observers run synchronously, in the order they registered. One that throws is reported, and the rest still run.
 *
 * A node's life is `added`, any number of `changed`, `removing`, `removed`. Nodes join outside in (page, process,
 * frame, child frame, worker) and leave in the reverse order. A write made by an observer is announced at once, before
 * later observers hear of the change that caused it.
 */
export interface NodeObserver<N> {
  /** The node's edges are attached. */
  added?(node: N): void;
  /** `previous` holds the old value of each property that changed, and no others. */
  changed?(node: N, previous: Partial<N>): void;
  /** The node's own edges and attached data are still there; its dependants are gone. */
  removing?(node: N): void;
  /** No other node refers to it any more. */
  removed?(node: N): void;
}

/** The read-only face of the graph. */
export interface Graph {
  readonly system: SystemNode;
  nodes<T extends NodeType>(type: T): IteratorObject<NodeOfType[T]>;
  nodeById(id: string): GraphNode | undefined;
  pageByTabId(tabId: number): PageNode | undefined;
  frameByDocumentId(documentId: string): FrameNode | undefined;
  processById(processId: number): ProcessNode | undefined;
  has(node: GraphNode): boolean;
  /** Returns a function that ends the observation. */
  observe<T extends NodeType>(type: T, observer: NodeObserver<NodeOfType[T]>): () => void;
}

export const NODE_TYPES = ['system', 'page', 'process', 'frame', 'worker'] as const satisfies NodeType[];

export function changedAny<N>(previous: Partial<N>, ...keys: (keyof N)[]): boolean {
  return keys.some((key) => key in previous);
}
