import type { Graph } from '../../graph/graph';
import type { PageNode } from '../../graph/nodes';
import type { Protection } from '../eligibility';

/** A page that can script the other could wait for ever on a frozen one. The browser's own opener is only a hint of who. */
function openerOf(page: PageNode, graph: Graph): PageNode | undefined {
  if (!page.flags.includes('has-opener')) return undefined;
  return (graph.nodeById(page.openedById ?? '') as PageNode | undefined) ?? page.opener ?? undefined;
}

function isRelatedToVisible(page: PageNode, graph: Graph): boolean {
  const pairs = [...graph.nodes('page')].flatMap((opened) => {
    const opener = openerOf(opened, graph);
    return opener ? [[opened, opener]] : [];
  });
  const related = new Set([page]);
  for (const member of related)
    for (const pair of pairs) if (pair.includes(member)) for (const other of pair) related.add(other);
  return [...related].some((other) => other !== page && other.visible);
}

/** Protections against freezing alone. */
export const FREEZE_PROTECTIONS: readonly Protection[] = [
  { id: 'lock', against: [], stopsFreeze: true, holds: (page) => page.flags.includes('lock') },
  { id: 'opener', against: [], stopsFreeze: true, holds: (page, { graph }) => isRelatedToVisible(page, graph) },
];
