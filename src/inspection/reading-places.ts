import { dequal } from 'dequal';
import * as v from 'valibot';
import type { ReadingPlace } from '../agent/protocol';
import { changedAny, type Graph } from '../graph/graph';
import type { FrameNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import { fingerprint } from '../storage/fingerprint';
import { placeSchema } from './answers';
import type { FrameScripts } from './frame-scripts';

const lastPlace = new PageData({
  name: 'place',
  version: 1,
  lasts: 'run',
  fields: {
    place: v.fallback(v.nullable(placeSchema), null),
    /** A fingerprint of the page's address when the place was noted. */
    address: v.fallback(v.number(), 0),
    /** The tab was discarded, and the place has not been given back yet. */
    isOwed: v.fallback(v.boolean(), false),
  },
});

export function notePlace({ page, url }: FrameNode, found: ReadingPlace): void {
  const place = found.panes.length + found.players.length > 0 ? found : null;
  const known = lastPlace.get(page);
  const address = place ? fingerprint(url) : 0;
  if (!known.isOwed && (!dequal(place, known.place) || address !== known.address))
    lastPlace.set(page, { place, address });
}

/** Hands a page that comes back from a discard the place that the user had in it, if it is still the same address. */
export function restorePlaces(graph: Graph, scripts: FrameScripts, isIgnored: (url: string) => boolean): void {
  graph.observe('page', {
    changed(page, previous) {
      const { place, address, isOwed } = lastPlace.get(page);
      const { mainFrame, discarded, committed } = page;
      if (!place || !changedAny(previous, 'discarded', 'mainFrame', 'committed')) return;
      if (discarded) lastPlace.set(page, { isOwed: true });
      if (discarded || !isOwed || !committed || !mainFrame?.url.startsWith('http')) return;
      if (fingerprint(mainFrame.url) !== address || isIgnored(mainFrame.url))
        return lastPlace.set(page, { place: null, isOwed: false });
      // A load that fails leaves the place owed, for the next one.
      void scripts.restorePlace(mainFrame, place).then(
        (wasTaken) => wasTaken && !page.discarded && lastPlace.set(page, { isOwed: false }),
        () => undefined,
      );
    },
  });
}
