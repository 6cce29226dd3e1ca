// Lengauer and Tarjan's algorithm, with path compression: O(edges × log nodes). Nothing here recurses, because a heap
// can hold a list millions of objects long. A node's "rank" is its position in the depth-first order.
import { type HeapGraph, ROOT } from './heap-graph';

type Links = Pick<HeapGraph, 'nodeCount' | 'firstEdge'> & { edges: { target: Uint32Array } };

export interface DominatorTree {
  /** For each node, the nearest one that all paths to it pass through. The root's is the root. */
  dominator: Uint32Array;
  /** All nodes, each after its dominator. */
  order: Uint32Array;
}

const NONE = -1;

/** The sources of each node's holding edges, laid out like its edges. */
function holdersOf({ nodeCount, firstEdge, edges: { target } }: Links, holding: Uint8Array) {
  const firstHolder = new Uint32Array(nodeCount + 1);
  for (let edge = 0; edge < target.length; edge++) if (holding[edge]) (firstHolder[target[edge] as number] as number)++;
  for (let node = 1; node <= nodeCount; node++) (firstHolder[node] as number) += firstHolder[node - 1] as number;
  // Each node's share is filled from its end, which leaves its entry at its start.
  const holders = new Uint32Array(firstHolder[nodeCount] as number);
  for (let node = 0; node < nodeCount; node++)
    for (let edge = firstEdge[node] as number; edge < (firstEdge[node + 1] as number); edge++)
      if (holding[edge]) holders[--(firstHolder[target[edge] as number] as number)] = node;
  return { firstHolder, holders };
}

function searchDepthFirst({ nodeCount, firstEdge, edges }: Links, holding: Uint8Array, firstHolder: Uint32Array) {
  const rankOf = new Int32Array(nodeCount).fill(NONE);
  const order = new Uint32Array(nodeCount);
  const parent = new Int32Array(nodeCount);
  const nextEdge = firstEdge.slice();
  let count = 0;

  function searchFrom(start: number): void {
    if (rankOf[start] !== NONE) return;
    const startRank = count++;
    rankOf[start] = startRank;
    order[startRank] = start;
    for (let rank = startRank; ; ) {
      const node = order[rank] as number;
      const edge = (nextEdge[node] as number)++;
      if (edge < (firstEdge[node + 1] as number)) {
        const target = edges.target[edge] as number;
        if (!holding[edge] || rankOf[target] !== NONE) continue;
        parent[count] = rank;
        rank = count++;
        rankOf[target] = rank;
        order[rank] = target;
      } else if (rank === startRank) return;
      else rank = parent[rank] as number;
    }
  }
  searchFrom(ROOT);
  // As in DevTools, a node that nothing holds is hung from the root, with all that it holds.
  for (let node = 0; node < nodeCount; node++) if (firstHolder[node] === firstHolder[node + 1]) searchFrom(node);
  const rankedCount = count;
  // What is left hangs on dead cycles. It gets no rank, so its references take nothing from the objects that live.
  for (let node = 0; node < nodeCount; node++) if (rankOf[node] === NONE) order[count++] = node;
  return { rankOf, order, parent, rankedCount };
}

/** The forest of the ranks done so far. It finds the rank with the lowest semidominator on the way up from one. */
function semidominatorForest(semi: Int32Array) {
  const ancestor = new Int32Array(semi.length).fill(NONE);
  const lowest = new Int32Array(semi.length).map((_, rank) => rank);
  const trail = new Int32Array(semi.length);
  function lowestAbove(rank: number): number {
    if (ancestor[rank] === NONE) return rank;
    let length = 0;
    for (let at = rank; ancestor[ancestor[at] as number] !== NONE; at = ancestor[at] as number) trail[length++] = at;
    while (length > 0) {
      const at = trail[--length] as number;
      const above = ancestor[at] as number;
      if ((semi[lowest[above] as number] as number) < (semi[lowest[at] as number] as number))
        lowest[at] = lowest[above] as number;
      ancestor[at] = ancestor[above] as number;
    }
    return lowest[rank] as number;
  }
  return { ancestor, lowestAbove };
}

export function dominatorTree(graph: Links, holding: Uint8Array): DominatorTree {
  const { nodeCount } = graph;
  const { firstHolder, holders } = holdersOf(graph, holding);
  const { rankOf, order, parent, rankedCount } = searchDepthFirst(graph, holding, firstHolder);
  const semi = new Int32Array(nodeCount).map((_, rank) => rank);
  const { ancestor, lowestAbove } = semidominatorForest(semi);
  // For each rank, a linked list of the ranks that it semidominates.
  const [firstWaiting, nextWaiting] = [new Int32Array(nodeCount).fill(NONE), new Int32Array(nodeCount)];
  const dominatorRank = new Int32Array(nodeCount);

  for (let rank = rankedCount - 1; rank > 0; rank--) {
    const node = order[rank] as number;
    const above = parent[rank] as number;
    let least = above;
    for (let at = firstHolder[node] as number; at < (firstHolder[node + 1] as number); at++) {
      const holder = rankOf[holders[at] as number] as number;
      if (holder !== NONE) least = Math.min(least, semi[lowestAbove(holder)] as number);
    }
    semi[rank] = least;
    nextWaiting[rank] = firstWaiting[least] as number;
    firstWaiting[least] = rank;
    ancestor[rank] = above;
    for (let waiting = firstWaiting[above] as number; waiting !== NONE; waiting = nextWaiting[waiting] as number) {
      const lowest = lowestAbove(waiting);
      dominatorRank[waiting] = (semi[lowest] as number) < (semi[waiting] as number) ? lowest : above;
    }
    firstWaiting[above] = NONE;
  }

  const dominator = new Uint32Array(nodeCount);
  for (let rank = 1; rank < rankedCount; rank++) {
    const found = dominatorRank[rank] as number;
    if (found !== semi[rank]) dominatorRank[rank] = dominatorRank[found] as number;
    dominator[order[rank] as number] = order[dominatorRank[rank] as number] as number;
  }
  return { dominator, order };
}
