import * as v from 'valibot';
import { AttachedData } from '../graph/attached-data';
import { changedAny, type Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import { fingerprint } from '../storage/fingerprint';
import { type Clock, HOUR, MINUTE, SECOND } from '../time/clock';

/** Many pages set their title and icon just after loading, or in answer to being hidden. */
const LOAD_GRACE = 2.5 * SECOND;
const HIDE_GRACE = 0.5 * SECOND;
const MOST_CHANGES_IN_GRACE = 2;
/** A change this soon after loading may be a slow start, so it counts only for a while. */
const SLOW_START = 20 * SECOND;
const SLOW_START_COUNTS_FOR = 5 * MINUTE;
/** A sound that starts this soon after its tab was hidden is one that the user had just asked for. */
const SOUND_GRACE = 2 * SECOND;
/** Long enough for a quiet inbox, and not for good for a page that once said "Finished". */
const COUNTS_FOR = 12 * HOUR;

/** A fingerprint of its title and icon while it is hidden. */
const appearance = new PageData({
  name: 'appearance',
  version: 1,
  lasts: 'run',
  fields: {
    hash: v.fallback(v.nullable(v.number()), null),
    /** A new worker has no earlier frame to tell it that the page has navigated. */
    documentId: v.fallback(v.nullable(v.string()), null),
  },
});

const updating = new PageData({
  name: 'updating',
  version: 1,
  lasts: 'tab',
  fields: {
    updatingUntil: v.fallback(v.number(), 0),
  },
});

/** Until when the page counts as updating its title or icon, or as making sounds. */
export const updatingUntil = (page: PageNode) => updating.get(page).updatingUntil;

/**
 * Notices a page that changes its title or icon while hidden, or begins a sound, as mail and chat do. It compares with
 * a stored fingerprint, so a change counts even if the worker was not there to hear of it.
 */
export function decorateBackgroundUpdates(graph: Graph, clock: Clock): void {
  const changesInGrace = new AttachedData<PageNode, number>();

  function noteUpdate(page: PageNode): void {
    const isSlowStart = clock.now() - page.loadingChangedAt < SLOW_START;
    updating.set(page, { updatingUntil: clock.now() + (isSlowStart ? SLOW_START_COUNTS_FOR : COUNTS_FOR) });
  }

  function compare(page: PageNode): void {
    if (page.visible || page.discarded) return;
    const [now, last] = [clock.now(), appearance.get(page).hash];
    const hash = fingerprint(page.title) ^ fingerprint(page.iconUrl);
    appearance.set(page, { hash });
    const sinceLoad = now - page.loadingChangedAt;
    // Some pages never finish loading.
    if (last === null || last === hash || (page.loading && sinceLoad < SLOW_START)) return;
    if (sinceLoad < LOAD_GRACE || now - page.visibilityChangedAt < HIDE_GRACE) {
      changesInGrace.set(page, (changesInGrace.get(page) ?? 0) + 1);
      if ((changesInGrace.get(page) ?? 0) <= MOST_CHANGES_IN_GRACE) return;
    }
    noteUpdate(page);
  }

  graph.observe('page', {
    added: compare,
    changed(page, previous) {
      const [known, documentId] = [appearance.get(page).documentId, page.mainFrame?.documentId ?? null];
      const hasNavigated = 'mainFrame' in previous && known !== null && known !== documentId;
      const isNewDocument = hasNavigated || 'discarded' in previous;
      if ('mainFrame' in previous) appearance.set(page, { documentId });
      if (isNewDocument) updating.set(page, { updatingUntil: 0 });
      if (isNewDocument || 'visible' in previous) {
        appearance.set(page, { hash: null });
        changesInGrace.delete(page);
      }
      if (isNewDocument || changedAny(previous, 'visible', 'title', 'iconUrl')) compare(page);
      const isLongHidden = !page.visible && clock.now() - page.visibilityChangedAt >= SOUND_GRACE;
      if (previous.audible === false && isLongHidden) noteUpdate(page);
    },
  });
}
