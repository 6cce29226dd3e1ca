// A linked list grows even if something else holds its links too. The search by shortest ways then reaches each link from
// that other side, and never sees the list.
import type { HeapGraph } from '../snapshot/heap-graph';

/** Objects of one class, of which each has the next in the same property. */
export interface Chain {
  holder: number;
  /** The holder's property, and that of the links, as indices of strings. */
  headName: number;
  linkName: number;
  links: [head: number, ...number[]];
}

/** Shorter ones are everywhere, as objects within objects. */
const LEAST_LINKS = 3;

/** The chains that start at `holders`. Each link is in one chain at most. */
export function* chainsFrom(
  { firstEdge, nodes, edges, edgeTypes, nodeCount }: HeapGraph,
  holders: readonly number[],
  areAlike: (a: number, b: number) => boolean,
): Generator<Chain> {
  const property = edgeTypes.indexOf('property');
  const [TRIED, LINKED] = [1, 2];
  const state = new Uint8Array(nodeCount);

  function* propertiesOf(node: number) {
    for (let edge = firstEdge[node] as number; edge < (firstEdge[node + 1] as number); edge++)
      if (edges.type[edge] === property)
        yield { name: edges.name[edge] as number, value: edges.target[edge] as number };
  }
  function valueIn(node: number, wanted: number): number | undefined {
    for (const { name, value } of propertiesOf(node)) if (name === wanted) return value;
    return undefined;
  }
  function longestFrom(head: number): Pick<Chain, 'linkName' | 'links'> {
    let longest: Pick<Chain, 'linkName' | 'links'> = { linkName: 0, links: [head] };
    for (const { name, value } of propertiesOf(head)) {
      const links = new Set<number>();
      const isNext = (node: number) =>
        node !== head && areAlike(head, node) && state[node] !== LINKED && !links.has(node);
      for (let at: number | undefined = value; at !== undefined && isNext(at); at = valueIn(at, name)) links.add(at);
      if (links.size >= longest.links.length) longest = { linkName: name, links: [head, ...links] };
    }
    return longest;
  }

  // A list must fall to the same holder in every snapshot, and only ids keep their order. A holder that is like its head
  // may be a link itself, so the others are tried first.
  const oldestFirst = holders.toSorted((a, b) => (nodes.id[a] as number) - (nodes.id[b] as number));
  function* starts(areLinks: boolean) {
    for (const holder of oldestFirst)
      for (const { name, value } of propertiesOf(holder))
        if (areAlike(holder, value) === areLinks) yield { holder, headName: name, head: value };
  }

  for (const areLinks of [false, true]) {
    for (const { holder, headName, head } of starts(areLinks)) {
      if (state[head] || state[holder] === LINKED) continue;
      state[head] = TRIED;
      const { linkName, links } = longestFrom(head);
      if (links.length < LEAST_LINKS) continue;
      for (const link of links) state[link] = LINKED;
      yield { holder, headName, linkName, links };
    }
  }
}
