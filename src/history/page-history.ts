import * as v from 'valibot';
import { AttachedData } from '../graph/attached-data';
import { changedAny } from '../graph/graph';
import type { DataSlot, PageNode, TabFacts } from '../graph/nodes';
import { NO_CLAIM } from '../graph/page-state';
import type { PageSeed, WritableGraph } from '../graph/private/writable-graph';
import { fingerprint, type SaltedHash } from '../storage/fingerprint';
import type { Format, Store } from '../storage/store';
import { type Clock, MINUTE, NEVER, SECOND } from '../time/clock';
import type { Task } from '../time/task';
import { LASTING_KEYS, type PageRecord, pageFormat, recordOf, STATE_KEYS, slotsThatLast } from './page-record';

const PREFIX = 'page:';
const SWEPT_KEY = 'historySwept';
const SWEPT_FORMAT: Format<boolean> = { version: 1, schema: v.boolean() };

/** How long after the browser starts a tab is taken for a restored one on its address alone. */
const RESTORE_PERIOD = 2 * MINUTE;
/** Closing the browser looks like closing its tabs, so records outlast their pages for a while. */
const ORPHAN_LIFE = 30 * MINUTE;
const SWEEP_AHEAD = 5 * MINUTE;
const MOST_ORPHANS = 5000;

export interface HistoryStores {
  /** Outlives the worker. */
  session: Store;
  /** Outlives the browser. Holds nothing about incognito tabs. */
  local: Store;
}

/** Carries each page's identity, ages and counts across new tab ids, worker stops and browser restarts. */
export class PageHistory implements Task {
  /** A tab of the last run is still open under the same id, so it was the extension that restarted, not the browser. */
  foundTabsOfLastRun = false;
  #isSwept = false;
  readonly #format: Format<PageRecord>;
  /** Records without a page, oldest first. */
  readonly #orphans = new Map<string, PageRecord>();
  /** The records that came from an earlier run of the browser, in which tab ids may have meant other tabs. */
  readonly #fromEarlierRun = new Set<string>();
  readonly #recalledFrames = new AttachedData<PageNode, PageRecord['frames']>();

  constructor(
    graph: WritableGraph,
    private readonly clock: Clock,
    private readonly stores: HistoryStores,
    private readonly runStartedAt: number,
    private readonly hash: SaltedHash,
  ) {
    this.#format = pageFormat(hash);
    graph.observe('page', {
      added: (page) => {
        const record = this.#orphans.get(page.id);
        const unchanged = record?.state.tabId === page.tabId && record.closedAt === undefined;
        this.#recalledFrames.set(page, this.#orphans.get(page.id)?.frames ?? {});
        this.#orphans.delete(page.id);
        this.#fromEarlierRun.delete(page.id);
        if (!unchanged) this.#save(page);
      },
      changed: (page, previous) => {
        const isLasting = ([name, slot]: [string, DataSlot]) => slot.lasts !== 'run' && previous.data?.[name] !== slot;
        const hasLastingData = 'data' in previous && Object.entries(page.data).some(isLasting);
        if (changedAny(previous, 'url', 'data', ...STATE_KEYS))
          this.#save(page, hasLastingData || changedAny(previous, 'url', ...LASTING_KEYS));
      },
      removed: (page) => void this.#orphans.set(page.id, recordOf(page, hash)),
    });
    graph.observe('frame', {
      added: (frame) => {
        const recalled = this.#recalledFrames.get(frame.page) ?? {};
        const { unlisted: _, ...known } = recalled[frame.documentId] ?? {};
        graph.set(frame, known);
        delete recalled[frame.documentId];
        for (const [documentId, { unlisted }] of Object.entries(recalled))
          if (unlisted?.parentDocumentId === frame.documentId) graph.addUnlistedFrame(frame, documentId, unlisted.url);
      },
      changed: (frame, previous) => {
        const isRecalling = this.#recalledFrames.get(frame.page)?.[frame.documentId];
        if (!isRecalling && changedAny(previous, 'flags', 'details', 'rule', 'tally', 'sample'))
          this.#save(frame.page, changedAny(previous, 'flags', 'rule', 'tally'));
      },
    });
  }

  async load(): Promise<void> {
    const thisRun = await this.stores.session.readAll(PREFIX, this.#format);
    // The disk is read only until each of its records from earlier runs has been claimed or has expired.
    this.#isSwept = thisRun.length > 0 && Boolean(await this.stores.session.read(SWEPT_KEY, SWEPT_FORMAT));
    for (const record of this.#isSwept ? [] : await this.stores.local.readAll(PREFIX, this.#format)) {
      this.#orphans.set(record.state.id, { ...record, closedAt: this.runStartedAt });
      this.#fromEarlierRun.add(record.state.id);
    }
    for (const record of thisRun) {
      this.#orphans.set(record.state.id, record);
      this.#fromEarlierRun.delete(record.state.id);
    }
  }

  recall = (tabs: readonly TabFacts[]): PageSeed[] => {
    const now = this.clock.now();
    const matches = this.#match(tabs, now - this.runStartedAt < RESTORE_PERIOD);
    return tabs.map((tab) => {
      const record = matches.get(tab);
      if (!record) return freshSeed(tab, now);
      const { state } = record;
      const restarted = this.#fromEarlierRun.has(state.id) && state.tabId !== tab.tabId;
      this.foundTabsOfLastRun ||= this.#fromEarlierRun.has(state.id) && !restarted;
      return {
        ...tab,
        ...state,
        data: restarted ? slotsThatLast(record.data, 'page') : record.data,
        tabId: tab.tabId,
        visibilityChangedAt: Math.min(state.visibilityChangedAt, now),
        // The worker stopped between claiming a discard and making it.
        ...(!tab.discarded && !state.discarded && NO_CLAIM),
        // An update of the extension cuts off the agents, and the next inspection replaces them.
        ...(this.#fromEarlierRun.has(state.id) && { inspectedAt: -1 }),
        // Being restored is not a visit, a discard or a reload by the user.
        ...(restarted && {
          lastAccessed: tab.lastAccessed,
          discarded: tab.discarded,
          discardError: null,
          restored: !tab.active,
        }),
      };
    });
  };

  /** Pairs tabs with records, strongest evidence first. */
  #match(tabs: readonly TabFacts[], restoring: boolean): Map<TabFacts, PageRecord> {
    const hashes = new Map(tabs.map((tab) => [tab, this.hash(fingerprint(tab.url))]));
    const [tabIds, urlHashes] = [new Set(tabs.map((tab) => tab.tabId)), new Set(hashes.values())];
    const byTabId = new Map<number, PageRecord>();
    const byUrl = new Map<number, PageRecord[]>();
    for (const record of this.#orphans.values()) {
      if (tabIds.has(record.state.tabId)) byTabId.set(record.state.tabId, record);
      if (urlHashes.has(record.urlHash)) byUrl.set(record.urlHash, [...(byUrl.get(record.urlHash) ?? []), record]);
    }
    const sameUrl = (tab: TabFacts) => byUrl.get(hashes.get(tab) as number) ?? [];
    const earlier = (record: PageRecord) => this.#fromEarlierRun.has(record.state.id);
    const gap = (tab: TabFacts, record: PageRecord) => Math.abs(record.state.lastAccessed - tab.lastAccessed);

    const evidence: ((tab: TabFacts) => PageRecord[])[] = [
      (tab) => {
        const record = byTabId.get(tab.tabId);
        return record && (!earlier(record) || record.urlHash === hashes.get(tab)) ? [record] : [];
      },
      // A discard replaces the id but keeps the time of last access.
      (tab) => sameUrl(tab).filter((record) => gap(tab, record) < (earlier(record) ? SECOND : 1)),
      (tab) => (restoring && !tab.incognito ? sameUrl(tab).filter(earlier) : []),
    ];
    const matches = new Map<TabFacts, PageRecord>();
    const taken = new Set<PageRecord>();
    for (const candidatesFor of evidence) {
      for (const tab of tabs) {
        if (matches.has(tab)) continue;
        const free = candidatesFor(tab).filter((record) => !taken.has(record));
        const [best] = free.sort((a, b) => gap(tab, a) - gap(tab, b));
        if (!best) continue;
        matches.set(tab, best);
        taken.add(best);
      }
    }
    return matches;
  }

  /** Erases the records whose time is up, and returns when the next one's is. */
  async run(): Promise<number> {
    const now = this.clock.now();
    // Records expire in batches, so that closing many tabs wakes the worker once or twice.
    const expired = now - ORPHAN_LIFE + SWEEP_AHEAD;
    let next = NEVER;
    for (const [id, record] of this.#orphans) {
      if (record.closedAt === undefined) {
        record.closedAt = now;
        this.stores.session.write(id, this.#format, () => record);
      }
      if (record.closedAt <= expired || this.#orphans.size > MOST_ORPHANS) this.#erase(id);
      else next = Math.min(next, record.closedAt + ORPHAN_LIFE);
    }
    if (this.#fromEarlierRun.size === 0 && !this.#isSwept) {
      this.#isSwept = true;
      this.stores.session.write(SWEPT_KEY, SWEPT_FORMAT, () => true);
    }
    return next;
  }

  forgetClosedTabs(): void {
    for (const id of this.#orphans.keys()) this.#erase(id);
  }

  #erase(id: string): void {
    this.#orphans.delete(id);
    this.#fromEarlierRun.delete(id);
    this.stores.session.delete(id);
    this.stores.local.delete(id);
  }

  #save(page: PageNode, toDisk = true): void {
    this.stores.session.write(page.id, this.#format, () => recordOf(page, this.hash));
    if (toDisk && !page.incognito)
      this.stores.local.write(page.id, this.#format, () => recordOf(page, this.hash, true));
  }
}

function freshSeed(tab: TabFacts, now: number): PageSeed {
  return {
    ...tab,
    id: PREFIX + crypto.randomUUID().slice(-12),
    visible: tab.active,
    visibilityChangedAt: now,
    loadingChangedAt: now,
  };
}
