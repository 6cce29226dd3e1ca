import * as v from 'valibot';
import { changedAny, type Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import type { WritableGraph } from '../graph/private/writable-graph';
import { groupBy } from '../memory/group-by';
import { HOUR } from '../time/clock';

/** The page whose link or script opened it. Unlike `opener`, the browser does not forget this. */
export const openedBy = new PageData({
  name: 'openedBy',
  version: 1,
  lasts: 'page',
  fields: {
    openedById: v.fallback(v.nullable(v.string()), null),
    /** It is taken to have a `window.opener` until a probe finds none. */
    mayReachOpener: v.fallback(v.boolean(), false),
  },
});

const reached = new PageData({
  name: 'reached',
  version: 1,
  lasts: 'run',
  fields: { until: v.fallback(v.number(), -1) },
});
/** A sign-in or a payment is over within this time of the user last entering or leaving its page. */
const LONGEST_ERRAND = HOUR;

/** Until when a page that this one opened may need to hand something back to it. */
export const reachedUntil = (page: PageNode) => reached.get(page).until;

const openerOf = (graph: Graph, page: PageNode) =>
  (graph.nodeById(openedBy.get(page).openedById ?? '') as PageNode | undefined) ?? page.opener;

export function aggregateOpeners(graph: Graph): void {
  const reaching = new Set<PageNode>();

  function update(opener: PageNode | null): void {
    if (!opener) return;
    const opened = [...reaching].filter((page) => openerOf(graph, page) === opener);
    reached.set(opener, { until: Math.max(-1, ...opened.map((page) => page.visibilityChangedAt + LONGEST_ERRAND)) });
  }

  graph.observe('page', {
    removing: (page) => reaching.delete(page) && update(openerOf(graph, page)),
    changed(page, previous) {
      const hasChanged = changedAny(
        previous,
        'flags',
        'flagsKnown',
        'mainFrame',
        'inspectedAt',
        'discarded',
        'visible',
      );
      if (!hasChanged && !openedBy.changed(page, previous)) return;
      const hasOpener = page.flags.includes('has-opener');
      const isProbed = Boolean(page.mainFrame?.sample);
      if (page.discarded || (isProbed && !hasOpener && 'inspectedAt' in previous && page.inspectedAt >= 0))
        openedBy.set(page, { mayReachOpener: false });
      const wasReaching = reaching.delete(page);
      if (hasOpener || openedBy.get(page).mayReachOpener) reaching.add(page);
      if (wasReaching || reaching.has(page)) update(openerOf(graph, page));
    },
  });
}

/** Marks the pages that can script a visible one through `window.opener`, directly or by way of others. */
export function aggregateRelatedPages(graph: WritableGraph): void {
  const opened = new Set<PageNode>();
  let marked = new Set<PageNode>();

  function update(): void {
    const links = [...opened].flatMap((page) => {
      const opener = openerOf(graph, page);
      return opener ? [[page, opener] as const, [opener, page] as const] : [];
    });
    const neighbours = groupBy(links, ([from]) => from);
    const related = new Set(links.flatMap(([from, to]) => (from.visible ? to : [])));
    for (const page of related) for (const [, to] of neighbours.get(page) ?? []) related.add(to);
    const affected = [...marked, ...related];
    marked = related;
    for (const page of affected) graph.set(page, { scriptsVisiblePage: !page.visible && marked.has(page) });
  }

  graph.observe('page', {
    added: () => opened.size > 0 && update(),
    removed: (page) => (opened.delete(page) || opened.size > 0) && update(),
    changed(page, previous) {
      if (!changedAny(previous, 'flags', 'visible', 'opener') && !openedBy.changed(page, previous)) return;
      const wasOpened = opened.delete(page);
      if (page.flags.includes('has-opener')) opened.add(page);
      if (wasOpened || opened.has(page) || (opened.size > 0 && 'visible' in previous)) update();
    },
  });
}
