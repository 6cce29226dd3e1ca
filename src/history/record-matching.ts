// Which stored record belongs to which tab, when ids and addresses may both have changed.
import type { TabFacts } from '../graph/nodes';
import { groupBy } from '../memory/group-by';
import type { SaltedHash } from '../storage/fingerprint';
import { SECOND } from '../time/clock';
import { hashesOf, type PageRecord } from './page-record';

export interface Evidence {
  hash: SaltedHash;
  /** It is from an earlier run, in which tab ids may have meant other tabs. */
  isEarlier(record: PageRecord): boolean;
  hasChoices(record: PageRecord): boolean;
  /** The browser has just started, so a tab is taken for a restored one on its address alone. */
  isRestoring: boolean;
}

export const accessGap = (tab: TabFacts, record: PageRecord) => Math.abs(record.state.lastAccessed - tab.lastAccessed);

/** Pairs tabs with records, strongest evidence first. */
export function matchRecords(
  tabs: readonly TabFacts[],
  records: readonly PageRecord[],
  { hash, isEarlier, hasChoices, isRestoring }: Evidence,
): Map<TabFacts, PageRecord> {
  const hashes = new Map(tabs.map((tab) => [tab, hashesOf(tab.url, hash)]));
  const [byTabId, byUrl] = [groupBy(records, ({ state }) => state.tabId), groupBy(records, ({ urlHash }) => urlHash)];
  const earlier = records.filter(isEarlier);
  const sameUrl = (tab: TabFacts) => byUrl.get(hashes.get(tab)?.urlHash ?? 0) ?? [];
  const mayBeRestored = (tab: TabFacts) => isRestoring && !tab.incognito;
  // A restart clears every tab's mark against discarding. So a marked tab has stayed open, wherever it has gone since.
  const hasStayedOpen = (tab: TabFacts, record: PageRecord) =>
    !isEarlier(record) || sameUrl(tab).includes(record) || !tab.autoDiscardable || accessGap(tab, record) < 1;

  const evidence: ((tab: TabFacts) => readonly PageRecord[])[] = [
    (tab) => (byTabId.get(tab.tabId) ?? []).filter((record) => hasStayedOpen(tab, record)),
    // A discard replaces the id but keeps the time of last access.
    (tab) => sameUrl(tab).filter((record) => accessGap(tab, record) < (isEarlier(record) ? SECOND : 1)),
    (tab) => (tab.autoDiscardable ? [] : earlier.filter((record) => accessGap(tab, record) < 1)),
    (tab) => (mayBeRestored(tab) ? sameUrl(tab).filter(isEarlier) : []),
    (tab) =>
      mayBeRestored(tab)
        ? earlier.filter((record) => record.siteHash === hashes.get(tab)?.siteHash && hasChoices(record))
        : [],
  ];
  const matches = new Map<TabFacts, PageRecord>();
  const taken = new Set<PageRecord>();
  for (const candidatesFor of evidence) {
    for (const tab of tabs) {
      if (matches.has(tab)) continue;
      const free = candidatesFor(tab).filter((record) => !taken.has(record));
      const [best] = free.sort((a, b) => accessGap(tab, a) - accessGap(tab, b));
      if (!best) continue;
      matches.set(tab, best);
      taken.add(best);
    }
  }
  return matches;
}
