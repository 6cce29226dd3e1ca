import { dequal } from 'dequal';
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
    // A page that is being shown is awake, whatever it last said.
    const frozen = page.markedFrozen || (!page.visible && Boolean(main?.flags?.includes('asleep')));
    // A frozen page is silent because it is frozen, and it reported as it froze.
    const isUnheard = !frozen && flags.includes('silent');
    const flagsKnown = main !== null && main.flags !== null && !subframesInDoubt && !isUnheard;
    graph.set(page, { flags: dequal(flags, page.flags) ? page.flags : flags, flagsKnown, frozen });
  }

  const updatePageOf = (frame: FrameNode) => update(frame.page);
  graph.observe('frame', { changed: updatePageOf, removed: updatePageOf });
  graph.observe('page', {
    changed: (page, previous) =>
      changedAny(previous, 'mainFrame', 'markedFrozen', 'visible', 'inspectedSinceShown') && update(page),
  });
}
