import * as v from 'valibot';
import { changedAny, type Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import { isWebUrl } from '../graph/page-queries';
import { pathTo } from '../graph/traversal';

const documentId = v.fallback(v.nullable(v.string()), null);
const lastInput = new PageData({
  name: 'lastInput',
  version: 1,
  lasts: 'tab',
  fields: {
    /** The tab's last document that held unsaved input, until the user has moved on to use another. */
    documentId,
    /** The document that a frame of another origin was removed from, with unsaved input in it. */
    lostFrameOf: documentId,
    /** The user has said, since the tab was last shown, that it has nothing to lose. */
    isWaived: v.fallback(v.boolean(), false),
  },
});

export const lostFrameWithInput = (page: PageNode) => lastInput.get(page).lostFrameOf === page.mainFrame?.documentId;

/** The page that held the user's input gave way to a request for a password. Back may still have the text. */
export function asksPasswordAfterInput(page: PageNode): boolean {
  const { documentId } = lastInput.get(page);
  return documentId !== null && documentId !== page.mainFrame?.documentId && page.flags.includes('asks-password');
}

/** The user acted in the page, and it is now frozen, so it cannot be asked whether it minds being closed. */
export const isFrozenUnasked = (page: PageNode) =>
  page.frozen && page.flags.includes('used') && !lastInput.get(page).isWaived;

export const forgetLeftInput = (page: PageNode) =>
  lastInput.set(page, { documentId: null, lostFrameOf: null, isWaived: true });

/** Remembers input that has gone with its document, where no agent is left to speak of it. */
export function decorateLeftInput(graph: Graph): void {
  graph.observe('frame', {
    removing(frame) {
      const top = pathTo(frame).find(({ parent }) => !parent);
      const isForeign =
        isWebUrl(frame.url) && URL.parse(frame.url)?.origin !== URL.parse(frame.parent?.url ?? frame.url)?.origin;
      if (top && isForeign && frame.flags?.includes('unsaved-input'))
        lastInput.set(frame.page, { lostFrameOf: top.documentId });
    },
  });
  graph.observe('page', {
    changed(page, previous) {
      const { mainFrame, flags, discarded } = page;
      if (previous.visible) lastInput.set(page, { isWaived: false });
      if (!changedAny(previous, 'flags', 'discarded')) return;
      // The page's flags are still those of the old document for a moment, so only the new main frame's own are
      // trusted.
      const isUsed = mainFrame?.flags?.some((flag) => flag === 'used' || flag === 'entered-frame');
      if (discarded) forgetLeftInput(page);
      if (!mainFrame || !isUsed) return;
      if (flags.includes('unsaved-input')) lastInput.set(page, { documentId: mainFrame.documentId });
      else if (!asksPasswordAfterInput(page)) lastInput.set(page, { documentId: null });
    },
  });
}
