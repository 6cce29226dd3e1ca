import type { ObjectFacts } from './object-facts';
import { isEntry, isLink, isWithin } from './routes';
import type { Suspect } from './suspects';

/** An object that stays while what it holds grows, and the properties that lead from it to that. */
export interface Anchor {
  id: number;
  keys: string[];
}

const MOST_KEYS = 8;

/** A chain of objects, each of which leads to the next. */
export const isChain = ({ entries }: Suspect) => entries.length > 0 && entries.every(({ label }) => !isEntry(label));

/**
 * What to watch to see a suspect grow. A collection that stays is its own anchor. One that is replaced by copies has the
 * object that holds it, and so has a chain. No script can watch a variable, so a chain in one is watched from a link.
 */
export function anchorOf(facts: ObjectFacts, suspect: Suspect): Anchor | undefined {
  const link = suspect.entries.find((entry) => isLink(entry) && entry.label.startsWith('.'));
  return ownerOf(facts, suspect) ?? (link && { id: suspect.holderId, keys: [link.label.slice(1)] });
}

function ownerOf(facts: ObjectFacts, suspect: Suspect): Anchor | undefined {
  const { graph, routeOf, parentOf, nameOf, isNew } = facts;
  const list = suspect.entries[0] && facts.chainHolders.get(suspect.entries[0]);
  let node = list?.node ?? graph.nodes.id.indexOf(suspect.holderId);
  if (node < 0) return undefined;
  if (!list && isChain(suspect))
    while (isWithin(routeOf[parentOf[node] as number], suspect.holder)) node = parentOf[node] as number;
  const keys = list ? [list.key] : [];
  for (; isNew(node) || (isChain(suspect) && keys.length === 0); node = parentOf[node] as number) {
    const name = nameOf[node];
    if (!name?.startsWith('.') || keys.unshift(name.slice(1)) > MOST_KEYS) return undefined;
  }
  return { id: graph.nodes.id[node] as number, keys };
}
