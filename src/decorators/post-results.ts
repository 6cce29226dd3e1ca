import * as v from 'valibot';
import { digestOf } from '../agent/post-note';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import { fingerprint } from '../storage/fingerprint';

/** A fingerprint of the address of the tab's last page load, if that was a POST. */
const lastPost = new PageData({
  name: 'lastPost',
  version: 1,
  lasts: 'run',
  fields: { key: v.fallback(v.nullable(v.number()), null) },
});
const postResult = new PageData({
  name: 'postResult',
  version: 1,
  lasts: 'page',
  fields: { postDocumentId: v.fallback(v.nullable(v.string()), null) },
});

const keyOf = (url: string) => fingerprint(url.split('#')[0] as string);

export const showsPostResult = (page: PageNode) => page.mainFrame?.documentId === postResult.get(page).postDocumentId;

/** `postedUrl` is null for a page load that was not a POST. */
export function noteResponse(page: PageNode, postedUrl: string | null): void {
  lastPost.set(page, { key: postedUrl === null ? null : keyOf(postedUrl) });
}

/** `url` is the document's own before any script changes it. `isPost` is for a POST that no response showed. */
export function noteCommit(page: PageNode, documentId: string, url: string, isPost: boolean): void {
  if (isPost || lastPost.get(page).key === keyOf(url)) postResult.set(page, { postDocumentId: documentId });
}

/** A page has posted a form, but only its note has arrived. Any tab at that address may be the one. */
export function noteUnheardPost(graph: Graph, digest: number): void {
  for (const page of graph.nodes('page')) {
    const { mainFrame } = page;
    // Incognito pages never write such a note, so it cannot be theirs.
    if (mainFrame && !page.incognito && digestOf(mainFrame.url) === digest)
      noteCommit(page, mainFrame.documentId, mainFrame.url, true);
  }
}

/** Marks the document that a POST brought, whichever of the two is heard of first. It stays marked if its address changes. */
export function decoratePostResults(graph: Graph): void {
  graph.observe('page', {
    changed(page, previous) {
      const { mainFrame } = page;
      if (mainFrame && ('mainFrame' in previous || lastPost.changed(page, previous)))
        noteCommit(page, mainFrame.documentId, mainFrame.url, false);
    },
  });
}
