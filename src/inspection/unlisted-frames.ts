import { dequal } from 'dequal';
import type { PageNode } from '../graph/nodes';
import type { WritableGraph } from '../graph/private/writable-graph';
import { locationSchema, parsed } from './answers';
import type { FrameScripts } from './frame-scripts';

/** Adds the frames that the browser leaves out of its list, such as `blob:` and `javascript:` ones. */
export async function findUnlistedFrames(graph: WritableGraph, scripts: FrameScripts, page: PageNode): Promise<void> {
  const main = page.mainFrame;
  const answers = await scripts.locateFrames(page).catch(() => []);
  const found = answers
    .map(({ documentId, result }) => ({ documentId, ...(parsed(locationSchema, result) ?? { url: '', path: [-1] }) }))
    .sort((a, b) => a.path.length - b.path.length);
  // A navigation in the meantime has made the answers those of another document.
  if (!main || main !== page.mainFrame || found[0]?.documentId !== main.documentId) return;

  for (const { documentId, url, path } of found) {
    if (graph.frameByDocumentId(documentId)) continue;
    const above = found.find((other) => dequal(other.path, path.slice(0, -1)));
    const parent = graph.frameByDocumentId(above?.documentId ?? '') ?? main;
    graph.addUnlistedFrame(parent, documentId, url);
  }
}
