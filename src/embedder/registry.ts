import type { PageNode, TabFacts } from '../graph/nodes';
import type { PageSeed, WritableGraph } from '../graph/private/writable-graph';
import type { BrowserFrame, BrowserSource, BrowserTab } from './browser-source';
import { syncFrameTree } from './frame-tree';
import { tabFacts } from './tab-facts';

export type TabEvent =
  | { kind: 'changed'; tabId: number; audible?: boolean }
  | { kind: 'activated'; tabId: number; windowId: number }
  | { kind: 'replaced'; tabId: number; oldTabId: number };

/** Gives each new tab its page: the state it was last seen in, if it was seen before. */
export type Recall = (tabs: readonly TabFacts[]) => PageSeed[];

interface Reading {
  tab: BrowserTab;
  facts: TabFacts;
  frames: BrowserFrame[];
}

/**
 * Keeps the graph's structure equal to the browser's.
 *
 * An event only says which tab to read again; what goes into the graph is always the browser's answer. Events may
 * therefore come late, twice or out of order, and `rescan` makes up for those that never come. One read runs at a time.
 */
export class Registry {
  #staleTabs = new Set<number>();
  #everythingStale = false;
  /** Ids replaced during the current read, whose answers are out of date. */
  readonly #retired = new Set<number>();
  readonly #activeTabOfWindow = new Map<number, number>();
  readonly #appWindows = new Map<number, Promise<boolean>>();
  #lastNote = Promise.resolve();
  #lastRead = Promise.resolve();
  #nextRead: Promise<void> | null = null;

  constructor(
    private readonly graph: WritableGraph,
    private readonly source: BrowserSource,
    private readonly recall: Recall,
  ) {}

  /** Resolves once the graph reflects the event. */
  handle(event: TabEvent): Promise<void> {
    this.note(event);
    return this.#scheduleRead();
  }

  /** Leaves the tab to the next read, whatever starts it. */
  note(event: TabEvent): void {
    if (event.kind === 'replaced') this.#replace(event.oldTabId, event.tabId);
    if (event.kind === 'activated') {
      const previous = this.#activeTabOfWindow.get(event.windowId);
      if (previous !== undefined) this.#staleTabs.add(previous);
    }
    // A short sound can be over by the time the tab is read.
    const page = this.graph.pageByTabId(event.tabId);
    if (page && event.kind === 'changed' && event.audible) this.graph.set(page, { audible: true });
    this.#staleTabs.add(event.tabId);
  }

  /** Whether an event has been noted and not yet read. */
  get isBehind(): boolean {
    return this.#staleTabs.size > 0;
  }

  refresh(tabId: number): Promise<void> {
    this.#staleTabs.add(tabId);
    return this.#scheduleRead();
  }

  /** For what an event says about a tab. One that is not in the graph yet is read first, or skipped. Calls take effect in order. */
  withPage(tabId: number, action: (page: PageNode) => void, ifNew: 'read' | 'skip' = 'read'): Promise<void> {
    const run = async () => {
      if (ifNew === 'read' && !this.graph.pageByTabId(tabId) && tabId >= 0) await this.refresh(tabId);
      const page = this.graph.pageByTabId(tabId);
      if (page) action(page);
    };
    this.#lastNote = this.#lastNote.then(run, run);
    return this.#lastNote;
  }

  /** Reads every tab. This is how removed iframes and crashed renderers are found: neither has an event. */
  rescan(): Promise<void> {
    this.#everythingStale = true;
    return this.#scheduleRead();
  }

  /** Resolves once every event so far is in the graph. */
  async settled(): Promise<void> {
    if (this.isBehind) this.#scheduleRead().catch(() => undefined);
    await this.#lastRead;
    // A read may start another while it runs.
    await this.#lastRead;
  }

  #replace(oldTabId: number, tabId: number): void {
    this.#retired.add(oldTabId);
    const page = this.graph.pageByTabId(oldTabId);
    if (!page) return;
    const duplicate = this.graph.pageByTabId(tabId);
    if (duplicate) this.graph.removePage(duplicate);
    this.graph.set(page, { tabId });
  }

  #scheduleRead(): Promise<void> {
    if (this.#nextRead) return this.#nextRead;
    const read = this.#lastRead.then(() => {
      this.#nextRead = null;
      return this.#readStale();
    });
    this.#nextRead = read;
    this.#lastRead = read.catch(() => undefined);
    return read;
  }

  async #readStale(): Promise<void> {
    const everything = this.#everythingStale;
    const asked = everything ? [...this.graph.nodes('page')].map((page) => page.tabId) : [...this.#staleTabs];
    this.#everythingStale = false;
    this.#staleTabs = new Set();
    this.#retired.clear();
    if (everything) {
      this.#appWindows.clear();
      this.#activeTabOfWindow.clear();
    }

    const tabs = await (everything ? this.source.tabs() : Promise.all(asked.map((id) => this.source.tab(id))));
    const readings = await Promise.all(tabs.flatMap((tab) => (tab ? this.#read(tab) : [])));

    const present = new Set(readings.map(({ tab }) => tab.id));
    for (const tabId of asked) {
      const page = this.graph.pageByTabId(tabId);
      if (page && !present.has(tabId)) this.graph.removePage(page);
    }
    this.#apply(readings.filter(({ tab }) => !this.#retired.has(tab.id)));
  }

  async #read(tab: BrowserTab): Promise<Reading> {
    const inAppWindow = this.#appWindows.get(tab.windowId) ?? this.source.isAppWindow(tab.windowId);
    this.#appWindows.set(tab.windowId, inAppWindow);
    const frames = tab.discarded ? [] : await this.source.frames(tab.id);
    // The browser goes on listing the frames of a dead renderer.
    return {
      tab,
      facts: tabFacts(tab, frames, await inAppWindow, this.source.ownId()),
      frames: tab.status === 'unloaded' ? [] : (frames ?? []),
    };
  }

  #apply(readings: readonly Reading[]): void {
    const { graph } = this;
    const unknown = readings.filter(({ tab }) => !graph.pageByTabId(tab.id)).map(({ facts }) => facts);
    if (unknown.length > 0) for (const seed of this.recall(unknown)) graph.addPage(seed);

    for (const { tab, facts, frames } of readings) {
      const page = graph.pageByTabId(tab.id) as PageNode;
      graph.set(page, facts);
      graph.setOpener(page, graph.pageByTabId(tab.openerTabId ?? -1) ?? null);
      syncFrameTree(graph, page, frames);
    }
    const active = readings.map(({ tab }) => tab).filter((tab) => tab.active);
    for (const tab of active) this.#doubtRivalOf(tab, active);
  }

  /**
   * A window has one active tab. Any other that is still marked active missed an event, unless it was read in this
   * read.
   */
  #doubtRivalOf({ windowId, id }: BrowserTab, justRead: readonly BrowserTab[]): void {
    const rival = this.graph.pageByTabId(this.#activeTabOfWindow.get(windowId) ?? -1);
    this.#activeTabOfWindow.set(windowId, id);
    if (!rival?.active || rival.windowId !== windowId || justRead.some((tab) => tab.id === rival.tabId)) return;
    this.#staleTabs.add(id);
    void this.refresh(rival.tabId);
  }
}
