import * as v from 'valibot';
import { changedAny, type Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import { showsPostResult } from './post-results';

/** What a page was like while it was loaded, for the one that takes its place after a discard. */
const lastLoaded = new PageData({
  name: 'lastLoaded',
  version: 1,
  lasts: 'tab',
  fields: {
    /** The user had written to its site, so the browser's copy of it is out of date. */
    isStale: v.fallback(v.boolean(), false),
    /** It held work, or text that was in doubt. */
    input: v.fallback(v.nullable(v.picklist(['work', 'text'])), null),
    wasSeen: v.fallback(v.boolean(), false),
    /** The tab was discarded, and no page has asked for these yet. */
    isAwaited: v.fallback(v.boolean(), false),
  },
});

/** For the page that has come back. */
export function takeLastLoaded(page: PageNode) {
  const { isStale, input, wasSeen } = lastLoaded.get(page);
  lastLoaded.set(page, { isStale: false, input: null, isAwaited: false, wasSeen: wasSeen || page.visible });
  return { isStale, input, wasUnseen: !wasSeen };
}

/** Reloading the answer to a POST would ask the user to send the form again. */
const needsReload = (page: PageNode) => page.flags.includes('wrote') && !showsPostResult(page);

const inputIn = ({ flags }: PageNode): 'work' | 'text' | null =>
  flags.includes('unsaved-input') ? 'work' : flags.includes('relies-on-net') ? 'text' : null;

/** Keeps that up to date all along, since another program may discard the tab at any moment. */
export function decorateLastLoaded(graph: Graph): void {
  function update(page: PageNode, hasMoved: boolean): void {
    const known = lastLoaded.get(page);
    if (page.discarded) lastLoaded.set(page, { isAwaited: true });
    // A page that has come back asks before it can be used. One that was loaded in some other way never asks.
    if (page.discarded || (known.isAwaited && !hasMoved && !page.flags.includes('used'))) return;
    const wasSeen = page.visible || (known.wasSeen && !hasMoved);
    // A page with no frame, or one that has not been heard from, leaves what was known as it is.
    const said = page.mainFrame?.flags && { isStale: needsReload(page), input: inputIn(page) };
    lastLoaded.set(page, { ...said, wasSeen, isAwaited: false });
  }
  graph.observe('page', {
    added: (page) => update(page, false),
    changed(page, previous) {
      if (changedAny(previous, 'discarded', 'flags', 'flagsKnown', 'visible', 'url')) update(page, 'url' in previous);
    },
  });
}
