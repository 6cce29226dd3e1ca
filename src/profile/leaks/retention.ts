import { ROOT, typeOf, walk } from '../snapshot/heap-graph';
import type { ObjectFacts } from './object-facts';
import { isLink, isWithin, type Route } from './routes';

/** What some suspects, known by their numbers, keep alive. */
export interface Retention {
  /** The new bytes that nothing else holds, by which of the suspects do. */
  shares: { holders: number[]; bytes: number }[];
  /** Pairs in which the entries of the first lead to those of the second. */
  holdings: [holder: number, held: number][];
  /** Those in which they do so by no function, so that the second are parts of the first. */
  parts: [whole: number, part: number][];
}

/** `entries` has the routes on which each suspect's objects pile up. */
export function retentionOf({ graph, holds, counted, isNew }: ObjectFacts, entries: Map<number, Route[]>): Retention {
  const withParents = [...entries.values()].flat().flatMap((route) => [route, route.parent as Route]);
  const newOn = new Map(withParents.map(({ index }) => [index, [] as number[]]));
  counted.nodes.forEach((node, row) => {
    if (isNew(node)) newOn.get(counted.routes[row] as number)?.push(node);
  });
  const newIn = (routes: Route[]) => routes.flatMap(({ index }) => newOn.get(index) ?? []);
  const piles = [...entries].map(([number, routes]) => ({ number, routes, nodes: newIn(routes) }));

  const [UNSEEN, PILED, HELD_OTHERWISE] = [0, 1, 2];
  const state = new Uint8Array(graph.nodeCount);
  for (const { nodes } of piles) for (const node of nodes) state[node] = PILED;
  state[ROOT] = HELD_OTHERWISE;
  walk(graph, [ROOT], (target, edge) => {
    if (!holds[edge] || state[target] !== UNSEEN) return false;
    state[target] = HELD_OTHERWISE;
    return true;
  });

  // Each suspect splits every share that it reaches into. The first share is what none of them holds.
  const shares = [{ holders: [] as number[], bytes: 0 }];
  const shareOf = new Uint32Array(graph.nodeCount);
  for (const { number, nodes } of piles) {
    const [firstSplit, splits] = [shares.length, new Map<number, number>()];
    const claim = (node: number) => {
      const old = shareOf[node] as number;
      if (old >= firstSplit || state[node] === HELD_OTHERWISE) return false;
      if (!splits.has(old))
        splits.set(old, shares.push({ holders: [...(shares[old]?.holders ?? []), number], bytes: 0 }) - 1);
      shareOf[node] = splits.get(old) as number;
      return true;
    };
    walk(graph, nodes.filter(claim), (target, edge) => holds[edge] === 1 && claim(target));
  }
  shareOf.forEach((index, node) => {
    const share = index > 0 && isNew(node) && shares[index];
    if (share) share.bytes += graph.nodes.size[node] as number;
  });

  function holdersOf(nodes: number[]): number[] {
    const reached = new Map<number, number>();
    for (const node of nodes)
      for (const holder of shares[shareOf[node] as number]?.holders ?? [])
        reached.set(holder, (reached.get(holder) ?? 0) + 1);
    return [...reached].filter(([, count]) => count > nodes.length / 2).map(([holder]) => holder);
  }
  /** The head of a chain is part of its leak, although it is not new. */
  const chainsAbove = ([route]: Route[]) =>
    piles.filter(({ routes }) => routes.some((link) => isLink(link) && isWithin(route, link.parent as Route)));

  const holdings = piles.flatMap(({ number, routes, nodes }) => {
    // Entries such as `null` are never new, but the collections that have them may be.
    const telling = nodes.length > 0 ? nodes : newIn(routes.map(({ parent }) => parent as Route));
    const holders = [...holdersOf(telling), ...chainsAbove(routes).map((chain) => chain.number)];
    return holders.filter((holder) => holder !== number).map((holder): [number, number] => [holder, number]);
  });

  const reachedFrom = new Int32Array(graph.nodeCount).fill(-1);
  const parts = piles.flatMap(({ number, nodes }) => {
    const claim = (node: number) => {
      if (reachedFrom[node] === number || state[node] === HELD_OTHERWISE) return false;
      reachedFrom[node] = number;
      return typeOf(graph, node) !== 'closure';
    };
    walk(graph, nodes.filter(claim), (target, edge) => holds[edge] === 1 && claim(target));
    const isPart = (others: number[]) =>
      others.filter((node) => reachedFrom[node] === number).length > others.length / 2;
    return piles.flatMap((pile): [number, number][] =>
      pile.number !== number && isPart(pile.nodes) ? [[number, pile.number]] : [],
    );
  });
  return { shares: shares.filter(({ bytes }) => bytes > 0), holdings, parts };
}
