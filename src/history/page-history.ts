import * as v from 'valibot';
import { AttachedData } from '../graph/attached-data';
import { changedAny } from '../graph/graph';
import type { DataSlot, PageNode, TabFacts } from '../graph/nodes';
import { NO_CLAIM } from '../graph/page-state';
import type { PageSeed, WritableGraph } from '../graph/private/writable-graph';
import type { SaltedHash } from '../storage/fingerprint';
import type { Format, Store } from '../storage/store';
import { type Clock, DAY, MINUTE, NEVER, SECOND } from '../time/clock';
import type { Task } from '../time/task';
import {
  hashesOf,
  LASTING_KEYS,
  type PageRecord,
  pageFormat,
  recordOf,
  STATE_KEYS,
  slotsThatLast,
} from './page-record';
import { accessGap, matchRecords } from './record-matching';

const PREFIX = 'page:';
const SWEPT_KEY = 'historySwept';
const SWEPT_FORMAT: Format<boolean> = { version: 1, schema: v.boolean() };

/** How long after the browser starts a tab is taken for a restored one on its address alone. */
const RESTORE_PERIOD = 2 * MINUTE;
/** Closing the browser looks like closing its tabs, so records outlast their pages for a while. */
const ORPHAN_LIFE = 30 * MINUTE;
const SWEEP_AHEAD = 5 * MINUTE;
const MOST_ORPHANS = 5000;

/** The browser offers closed tabs for as long as few others are closed, which may be days. */
const CHOICE_LIFE = 7 * DAY;
/** The id in a record that is kept only for its choices. */
const NO_TAB = -1;

interface Choice {
  get(holder: Pick<PageNode, 'data'>): object;
  set(page: PageNode, values: object): void;
}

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
  /** Pages that were found with no record. */
  readonly #unrecalled = new AttachedData<PageNode, boolean>();

  constructor(
    graph: WritableGraph,
    private readonly clock: Clock,
    private readonly stores: HistoryStores,
    private readonly runStartedAt: number,
    private readonly hash: SaltedHash,
    /** The data that holds what the user chose for a tab. A field that is set is a choice. */
    private readonly choices: readonly Choice[],
  ) {
    this.#format = pageFormat(hash);
    graph.observe('page', {
      added: (page) => {
        const record = this.#orphans.get(page.id);
        const unchanged = record?.state.tabId === page.tabId && record.closedAt === undefined;
        this.#recalledFrames.set(page, this.#orphans.get(page.id)?.frames ?? {});
        this.#unrecalled.set(page, !record);
        this.#orphans.delete(page.id);
        this.#fromEarlierRun.delete(page.id);
        if (!unchanged) this.#save(page);
      },
      changed: (page, previous) => {
        const isLasting = ([name, slot]: [string, DataSlot]) => slot.lasts !== 'run' && previous.data?.[name] !== slot;
        const hasLastingData = 'data' in previous && Object.entries(page.data).some(isLasting);
        if (changedAny(previous, 'url', 'data', ...STATE_KEYS))
          this.#save(page, hasLastingData || changedAny(previous, 'url', ...LASTING_KEYS));
        // The browser may quit at any moment, and the address is what the tab will be known by.
        if ('url' in previous && this.#hasChoices(page)) void stores.local.flush();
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
        if (!isRecalling && changedAny(previous, 'flags', 'details', 'unheld', 'rule', 'tally', 'sample'))
          this.#save(frame.page, changedAny(previous, 'flags', 'rule', 'tally'));
      },
    });
  }

  async load(): Promise<void> {
    const thisRun = await this.stores.session.readAll(PREFIX, this.#format);
    // The disk is read only until each of its records from earlier runs has been claimed or has expired.
    this.#isSwept = thisRun.length > 0 && Boolean(await this.stores.session.read(SWEPT_KEY, SWEPT_FORMAT));
    for (const record of this.#isSwept ? [] : await this.stores.local.readAll(PREFIX, this.#format)) {
      this.#orphans.set(record.state.id, { ...record, closedAt: record.closedAt ?? this.runStartedAt });
      this.#fromEarlierRun.add(record.state.id);
    }
    for (const record of thisRun) {
      this.#orphans.set(record.state.id, record);
      this.#fromEarlierRun.delete(record.state.id);
    }
  }

  recall = (tabs: readonly TabFacts[]): PageSeed[] => {
    const now = this.clock.now();
    const matches = matchRecords(tabs, [...this.#orphans.values()], {
      hash: this.hash,
      isEarlier: ({ state }) => this.#fromEarlierRun.has(state.id),
      hasChoices: (record) => this.#hasChoices(record),
      isRestoring: now - this.runStartedAt < RESTORE_PERIOD,
    });
    return tabs.map((tab) => {
      const record = matches.get(tab);
      if (!record) return freshSeed(tab, now);
      const { state } = record;
      const restarted = this.#fromEarlierRun.has(state.id) && state.tabId !== tab.tabId && tab.autoDiscardable;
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

  /**
   * The browser has brought back a tab at this address, after a crash or for Ctrl+Shift+T. It is a new tab to the
   * browser, so it takes over what the user had chosen for the one that was last there.
   */
  noteRestored(page: PageNode, url: string): void {
    if (page.incognito || this.#hasChoices(page) || !this.#unrecalled.get(page)) return;
    const { urlHash, siteHash } = hashesOf(url, this.hash);
    const closed = [...this.#orphans.values()].filter(({ isIncognito }) => !isIncognito).reverse();
    const atAddress = closed.filter((record) => record.urlHash === urlHash);
    // The site alone tells only while the records of its other tabs are still there to claim those.
    const onSite = (record: PageRecord) =>
      record.siteHash === siteHash && record.state.tabId !== NO_TAB && this.#hasChoices(record);
    const record = atAddress.find((other) => accessGap(page, other) < SECOND) ?? atAddress[0] ?? closed.find(onSite);
    if (!record) return;
    for (const choice of this.choices) choice.set(page, choice.get(record));
    if (atAddress.length > 0) this.#erase(record.state.id);
  }

  #hasChoices(holder: Pick<PageNode, 'data'>): boolean {
    return this.choices.some((choice) => Object.values(choice.get(holder)).some(Boolean));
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
      if (record.closedAt <= expired && this.#hasChoices(record) && !record.isIncognito) this.#keepForChoices(record);
      const endsAt = record.closedAt + (record.state.tabId === NO_TAB ? CHOICE_LIFE : ORPHAN_LIFE);
      if (endsAt <= now + SWEEP_AHEAD || this.#orphans.size > MOST_ORPHANS) this.#erase(id);
      else next = Math.min(next, endsAt);
    }
    if (this.#fromEarlierRun.size === 0 && !this.#isSwept) {
      this.#isSwept = true;
      this.stores.session.write(SWEPT_KEY, SWEPT_FORMAT, () => true);
    }
    return next;
  }

  #keepForChoices(record: PageRecord): void {
    const { id } = record.state;
    if (!this.#fromEarlierRun.delete(id) && record.state.tabId === NO_TAB) return;
    Object.assign(record, {
      state: { ...record.state, tabId: NO_TAB },
      data: slotsThatLast(record.data, 'page'),
      frames: {},
    });
    for (const store of [this.stores.session, this.stores.local]) store.write(id, this.#format, () => record);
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
