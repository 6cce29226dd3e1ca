import { changedAny } from '../graph/graph';
import type { FrameNode, PageNode } from '../graph/nodes';
import type { WritableGraph } from '../graph/private/writable-graph';

/** Lifts the flags of a page's current frames to the page, and says whether they can be taken as the whole story. */
export function aggregatePageFlags(graph: WritableGraph): void {
  function update(page: PageNode): void {
    const reported = [...page.frames].flatMap((frame) => (frame.current && frame.flags) || []);
    const flags = [...new Set(reported)].sort();
    const main = page.mainFrame;
    const subframesInDoubt = flags.includes('entered-frame') && !page.inspectedSinceShown;
    const flagsKnown = main !== null && (main.errorPage || (main.flags !== null && !subframesInDoubt));
    graph.set(page, { flags: `${flags}` === `${page.flags}` ? page.flags : flags, flagsKnown });
  }

  const updatePageOf = (frame: FrameNode) => update(frame.page);
  graph.observe('frame', { changed: updatePageOf, removed: updatePageOf });
  graph.observe('page', {
    changed: (page, previous) => changedAny(previous, 'mainFrame', 'inspectedSinceShown') && update(page),
  });
}
