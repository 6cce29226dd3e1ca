import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import type { Settings } from '../settings/schema';
import type { Clock } from '../time/clock';
import type { Task } from '../time/task';

/** What every policy decides from. */
export interface PolicyContext {
  graph: Graph;
  clock: Clock;
  /** The same object until a setting changes. */
  settings(): Settings;
  /** Why those may not be the user's; null if they are. */
  settingsProblem(): string | null;
  /** Resolves once what is on the graph would survive the worker's death. */
  save(): Promise<void>;
}

/** Ways to make the graph fresher before deciding on it. */
export interface Sensors {
  sampleSystemMemory(): Promise<void>;
  /** Only the pages whose figures are old for their age. */
  sampleStalePages(): Promise<void>;
  /** `measure` waits the second that the browser's own figures take. */
  sampleAllPages(measure?: boolean): Promise<void>;
  /** Each page's share of one core. */
  sampleCpu(pages: readonly PageNode[]): Promise<Map<PageNode, number | null>>;
  /** Learns all that can be learned about the page right now, within a deadline. */
  refreshPage(page: PageNode): Promise<void>;
  /** Reads only the tab. After a discard, give it the id that the tab has now. */
  rereadTab(page: PageNode, tabId?: number): Promise<void>;
  /** Runs the page's leave listeners, and puts its answer on the graph. */
  askToLeave(page: PageNode): Promise<void>;
}

/** Ways to act on the browser. They decide nothing: not even the active tab is safe from `discard`. */
export interface Mechanisms {
  /** Resolves with the tab's new id. Rejects if the browser refuses. */
  discard(tabId: number): Promise<number>;
  /** Does nothing to a tab that is loaded. */
  load(tabId: number): Promise<void>;
  setAutoDiscardable(tabId: number, autoDiscardable: boolean): Promise<void>;
  mute(tabId: number): Promise<void>;
  /** Missing without the `debugger` permission. `stillWanted` is called at the last moment. */
  setFrozen?(tabId: number, frozen: boolean, stillWanted: () => Promise<boolean>): Promise<void>;
  /** Activates the nearest loaded tab outside `leaving`. A window with no tab strip is minimised, and its tab stays active. */
  moveFocusFrom(page: PageNode, leaving: readonly PageNode[]): Promise<'left' | 'minimized'>;
}

/** A task that decides what happens to tabs. */
export type Policy = Task;

/**
 * Why a tab is being discarded. `link` is for one that the user opened unloaded, and `background` for one that
 * `unloadBackgroundTabs` takes. `manual` is the user choosing one tab, `bulk` choosing many, and `close` closing it.
 */
export type Trigger = 'timer' | 'pressure' | 'budget' | 'startup' | 'background' | 'link' | 'manual' | 'bulk' | 'close';

/**
 * What protections are checked against. `forced` is a manual discard that the user has confirmed, `memory-saver` is
 * Chrome's own discard, and `free-now` is a bulk discard that takes no tab which the views mark as kept.
 */
export type Operation = Trigger | 'forced' | 'memory-saver' | 'free-now' | 'freeze' | 'manual-freeze' | 'forced-freeze';
