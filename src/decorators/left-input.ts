import * as v from 'valibot';
import { changedAny, type Graph } from '../graph/graph';
import type { FrameNode, PageNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import { isScriptedUrl, isUsed, isWebUrl } from '../graph/page-queries';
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

/** It froze before all its frames had been heard from, so nothing is known of what it holds. */
export const isFrozenUnheard = (page: PageNode) =>
  page.frozen && !page.flagsKnown && isScriptedUrl(page.url) && !lastInput.get(page).isWaived;

export const forgetLeftInput = (page: PageNode) =>
  lastInput.set(page, { documentId: null, lostFrameOf: null, isWaived: true });

/** Text that the user has only just finished with may be on its way out with the page. */
const holdsText = ({ current, flags, rule }: FrameNode) =>
  current && (rule === 'few-words' || Boolean(flags?.includes('unsaved-input')));

/** Remembers input that has gone with its document, where no agent is left to speak of it. */
export function decorateLeftInput(graph: Graph): void {
  const topOf = (frame: FrameNode) => pathTo(frame).find(({ parent }) => !parent);
  graph.observe('frame', {
    removing(frame) {
      const top = topOf(frame);
      const isForeign =
        isWebUrl(frame.url) && URL.parse(frame.url)?.origin !== URL.parse(frame.parent?.url ?? frame.url)?.origin;
      if (top && isForeign && frame.flags?.includes('unsaved-input'))
        lastInput.set(frame.page, { lostFrameOf: top.documentId });
    },
    // Only a used frame's own report counts. A frame that unloads with its page says nothing of where its text went.
    changed(frame, previous) {
      const { page } = frame;
      if (!changedAny(previous, 'flags', 'rule') || !isUsed(frame) || topOf(frame) !== page.mainFrame) return;
      if ([...page.frames].some(holdsText)) lastInput.set(page, { documentId: page.mainFrame.documentId });
      else if (!asksPasswordAfterInput(page)) lastInput.set(page, { documentId: null });
    },
  });
  graph.observe('page', {
    changed(page, previous) {
      if (previous.visible) lastInput.set(page, { isWaived: false });
      if (previous.discarded === false) forgetLeftInput(page);
    },
  });
}
