import { changedAny } from '../graph/graph';
import type { WritableGraph } from '../graph/private/writable-graph';
import { fingerprint } from '../storage/fingerprint';

export const postKeyOf = (url: string) => fingerprint(url.split('#')[0] as string);

/** Marks the document that a POST brought, whichever of the two is heard of first. It stays marked if its address changes. */
export function decoratePostResults(graph: WritableGraph): void {
  graph.observe('page', {
    changed(page, previous) {
      const { mainFrame, postKey } = page;
      if (postKey === null || !mainFrame || !changedAny(previous, 'mainFrame', 'postKey')) return;
      if (postKeyOf(mainFrame.url) === postKey) graph.set(page, { postDocumentId: mainFrame.documentId });
    },
  });
}
