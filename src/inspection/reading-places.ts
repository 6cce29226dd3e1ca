import { dequal } from 'dequal';
import * as v from 'valibot';
import type { ReadingPlace } from '../agent/protocol';
import { changedAny, type Graph } from '../graph/graph';
import type { FrameNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import { isScriptedUrl } from '../graph/page-queries';
import { fingerprint } from '../storage/fingerprint';
import { placeSchema } from './answers';
import type { FrameScripts } from './frame-scripts';

/** `address` is a fingerprint of the page's address when the place was noted. */
const placeAt = v.fallback(v.nullable(v.object({ place: placeSchema, address: v.number() })), null);

const places = new PageData({
  name: 'place',
  version: 2,
  lasts: 'run',
  fields: {
    last: placeAt,
    /** The place that the tab had when it was discarded, until a page at that address has been put back in it. */
    owed: placeAt,
    /** How many other addresses the tab has been at since. */
    detours: v.fallback(v.number(), 0),
  },
});

/** Signing in takes a few pages. After more than this many, the user has gone on to something else. */
const MOST_DETOURS = 12;

export function notePlace({ page, url }: FrameNode, place: ReadingPlace): void {
  const last = place.panes.length + place.players.length > 0 ? { place, address: fingerprint(url) } : null;
  if (!dequal(last, places.get(page).last)) places.set(page, { last });
}

export const notePlaced = ({ page }: FrameNode) => places.set(page, { owed: null });

/** Hands a page that comes back from a discard the place that the user had in it, each time that it is at that address. */
export function restorePlaces(graph: Graph, scripts: FrameScripts, isIgnored: (url: string) => boolean): void {
  graph.observe('page', {
    changed(page, previous) {
      if (!changedAny(previous, 'discarded', 'mainFrame', 'committed', 'url')) return;
      const [{ last, owed, detours }, { mainFrame, url }] = [places.get(page), page];
      if (page.discarded) return places.set(page, { last: null, owed: last ?? owed, detours: 0 });
      if (!owed || !page.committed || !mainFrame || !isScriptedUrl(mainFrame.url)) return;
      if (fingerprint(url) === owed.address && !isIgnored(url))
        scripts.restorePlace(mainFrame, owed.place).catch(() => undefined);
      else if ('url' in previous) places.set(page, detours < MOST_DETOURS ? { detours: detours + 1 } : { owed: null });
    },
  });
}
