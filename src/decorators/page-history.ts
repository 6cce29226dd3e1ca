import * as v from 'valibot';
import { AttachedData } from '../graph/attached-data';
import { FRAME_FLAGS } from '../graph/frame-flags';
import { changedAny } from '../graph/graph';
import type { PageNode, TabFacts } from '../graph/nodes';
import type { PageSeed, WritableGraph } from '../graph/private/writable-graph';
import { frameSampleSchema } from '../memory/frame-sample';
import { fingerprint } from '../storage/fingerprint';
import type { Format, Store } from '../storage/store';
import { type Clock, MINUTE, SECOND } from '../time/clock';

/** The page properties that the browser cannot tell a new worker, and the old values that changes are found against. */
const stateSchema = v.object({
  id: v.string(),
  tabId: v.number(),
  lastAccessed: v.number(),
  audible: v.boolean(),
  pinned: v.boolean(),
  loading: v.boolean(),
  discarded: v.boolean(),
  visible: v.boolean(),
  visibilityChangedAt: v.number(),
  audibleChangedAt: v.nullable(v.number()),
  pinnedChangedAt: v.number(),
  loadingChangedAt: v.number(),
  revisits: v.number(),
  returns: v.number(),
  discardCount: v.number(),
  discardedAt: v.number(),
  regrets: v.number(),
  respiteMs: v.number(),
  loadMs: v.nullable(v.number()),
  trend: v.array(v.tuple([v.number(), v.number()])),
  restored: v.boolean(),
  freezeTried: v.boolean(),
  openedById: v.nullable(v.string()),
  discardError: v.nullable(v.string()),
  discardCause: v.nullable(v.string()),
  freedBytes: v.nullable(v.number()),
  appearance: v.nullable(v.number()),
  updatingUntil: v.number(),
  keptByUser: v.boolean(),
  shielded: v.boolean(),
  postKey: v.nullable(v.number()),
  postDocumentId: v.nullable(v.string()),
  inspectedAt: v.number(),
  inspectedSinceShown: v.boolean(),
});
const frameSchema = v.object({
  flags: v.nullable(v.array(v.picklist(FRAME_FLAGS))),
  sample: v.nullable(frameSampleSchema),
  sampledAt: v.number(),
});
const recordSchema = v.object({
  state: stateSchema,
  /** By document id, which stays the same through an update of the extension. */
  frames: v.record(v.string(), frameSchema),
  urlHash: v.number(),
  savedAt: v.number(),
});
type PageRecord = v.InferOutput<typeof recordSchema>;

const FORMAT: Format<PageRecord> = { version: 1, schema: recordSchema };
const STATE_KEYS = Object.keys(stateSchema.entries) as (keyof PageRecord['state'])[];
/** Those worth a write to disk. */
const LASTING_KEYS = STATE_KEYS.filter(
  (key) => !['trend', 'appearance', 'inspectedAt', 'loading', 'loadingChangedAt'].includes(key),
);
const PREFIX = 'page:';
const SWEPT_KEY = 'historySwept';
const SWEPT_FORMAT: Format<boolean> = { version: 1, schema: v.boolean() };

/** How long after the browser starts a tab is taken for a restored one on its address alone. */
const RESTORE_PERIOD = 2 * MINUTE;
/** Closing the browser looks like closing its tabs, so records outlast their pages for a while. */
const ORPHAN_LIFE = 30 * MINUTE;
const MOST_ORPHANS = 5000;

export interface HistoryStores {
  /** Outlives the worker. */
  session: Store;
  /** Outlives the browser. Holds nothing about incognito tabs. */
  local: Store;
}

/** Carries each page's identity, ages and counts across new tab ids, worker stops and browser restarts. */
export class PageHistory {
  /** Records without a page, oldest first. */
  readonly #orphans = new Map<string, PageRecord & { orphanedAt: number }>();
  /** Those that came from an earlier run, where tab ids may have meant other tabs. */
  readonly #fromEarlierRun = new Set<string>();
  readonly #recalledFrames = new AttachedData<PageNode, PageRecord['frames']>();

  constructor(
    graph: WritableGraph,
    private readonly clock: Clock,
    private readonly stores: HistoryStores,
    private readonly runStartedAt: number,
  ) {
    graph.observe('page', {
      added: (page) => {
        const unchanged = this.#orphans.get(page.id)?.state.tabId === page.tabId && !this.#fromEarlierRun.has(page.id);
        this.#recalledFrames.set(page, this.#orphans.get(page.id)?.frames ?? {});
        this.#orphans.delete(page.id);
        this.#fromEarlierRun.delete(page.id);
        if (!unchanged) this.#save(page);
      },
      changed: (page, previous) => {
        if (changedAny(previous, 'url', ...STATE_KEYS)) this.#save(page, changedAny(previous, 'url', ...LASTING_KEYS));
      },
      removed: (page) => {
        this.#orphans.set(page.id, { ...this.#recordOf(page), orphanedAt: clock.now() });
        this.#prune();
      },
    });
    graph.observe('frame', {
      added: (frame) => {
        const recalled = this.#recalledFrames.get(frame.page) ?? {};
        graph.set(frame, recalled[frame.documentId] ?? {});
        delete recalled[frame.documentId];
      },
      changed: (frame, previous) => {
        const isRecalling = this.#recalledFrames.get(frame.page)?.[frame.documentId];
        if (!isRecalling && changedAny(previous, 'flags', 'sample')) this.#save(frame.page, 'flags' in previous);
      },
    });
  }

  async load(): Promise<void> {
    const now = this.clock.now();
    const thisRun = await this.stores.session.readAll(PREFIX, FORMAT);
    // The disk is read until its unclaimed records have expired, and once more so that they are deleted.
    const isSwept = thisRun.length > 0 && (await this.stores.session.read(SWEPT_KEY, SWEPT_FORMAT));
    if (now - this.runStartedAt >= ORPHAN_LIFE) this.stores.session.write(SWEPT_KEY, SWEPT_FORMAT, () => true);
    for (const record of isSwept ? [] : await this.stores.local.readAll(PREFIX, FORMAT)) {
      this.#orphans.set(record.state.id, { ...record, orphanedAt: this.runStartedAt });
      this.#fromEarlierRun.add(record.state.id);
    }
    for (const record of thisRun) {
      this.#orphans.set(record.state.id, { ...record, orphanedAt: record.savedAt });
      this.#fromEarlierRun.delete(record.state.id);
    }
  }

  recall = (tabs: readonly TabFacts[]): PageSeed[] => {
    const now = this.clock.now();
    const matches = this.#match(tabs, now - this.runStartedAt < RESTORE_PERIOD);
    // After the pages have joined, so that only records nobody claimed can go.
    queueMicrotask(() => this.#prune());
    return tabs.map((tab) => {
      const record = matches.get(tab);
      if (!record) return freshSeed(tab, now);
      const { state } = record;
      const restarted = this.#fromEarlierRun.has(state.id) && state.tabId !== tab.tabId;
      return {
        ...tab,
        ...state,
        tabId: tab.tabId,
        visibilityChangedAt: Math.min(state.visibilityChangedAt, now),
        // The worker stopped between claiming a discard and making it.
        ...(!tab.discarded && { discardCause: null, freedBytes: null }),
        // An update of the extension cuts off the agents, and the next inspection replaces them.
        ...(this.#fromEarlierRun.has(state.id) && { inspectedAt: -1, trend: [], appearance: null }),
        // Being restored is not a visit, a discard or a reload by the user.
        ...(restarted && {
          lastAccessed: tab.lastAccessed,
          discarded: tab.discarded,
          discardError: null,
          shielded: false,
          restored: !tab.active,
          updatingUntil: 0,
          freezeTried: false,
        }),
      };
    });
  };

  /** Pairs tabs with records, strongest evidence first. */
  #match(tabs: readonly TabFacts[], restoring: boolean): Map<TabFacts, PageRecord> {
    const hashes = new Map(tabs.map((tab) => [tab, fingerprint(tab.url)]));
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

  #prune(): void {
    const expired = this.clock.now() - ORPHAN_LIFE;
    for (const [id, { orphanedAt }] of this.#orphans) {
      if (orphanedAt > expired && this.#orphans.size <= MOST_ORPHANS) continue;
      this.#orphans.delete(id);
      this.#fromEarlierRun.delete(id);
      this.stores.session.delete(id);
      this.stores.local.delete(id);
    }
  }

  /** Addresses, those of workers too, stay off the disk. */
  #recordOf(page: PageNode, forDisk = false): PageRecord {
    const state = Object.fromEntries(STATE_KEYS.map((key) => [key, page[key]])) as PageRecord['state'];
    const frames = Object.fromEntries(
      [...page.frames].map(({ documentId, flags, sample, sampledAt }) => [
        documentId,
        { flags: flags && [...flags], sample: sample && forDisk ? { ...sample, workers: [] } : sample, sampledAt },
      ]),
    );
    return { state, frames, urlHash: fingerprint(page.url), savedAt: this.clock.now() };
  }

  #save(page: PageNode, toDisk = true): void {
    this.stores.session.write(page.id, FORMAT, () => this.#recordOf(page));
    if (toDisk && !page.incognito) this.stores.local.write(page.id, FORMAT, () => this.#recordOf(page, true));
  }
}

function freshSeed(tab: TabFacts, now: number): PageSeed {
  return {
    ...tab,
    id: PREFIX + crypto.randomUUID().slice(-12),
    visible: tab.active,
    visibilityChangedAt: now,
    audibleChangedAt: tab.audible ? now : null,
    pinnedChangedAt: now,
    loadingChangedAt: now,
  };
}
