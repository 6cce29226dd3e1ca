import type { FrameSample } from '../memory/frame-sample';
import type { FrameFlag, WorkDetails } from './frame-flags';
import type { PageLiveState } from './page-state';
import type { RuleName, Tally } from './work-rules';

// The public face of every node. Times are in milliseconds on the waking clock unless a field says otherwise.

/** What the browser says about a tab. */
export interface TabFacts {
  readonly tabId: number;
  readonly windowId: number;
  readonly groupId: number | null;
  readonly splitViewId: number | null;
  readonly url: string;
  readonly title: string;
  readonly iconUrl: string;
  readonly incognito: boolean;
  readonly inAppWindow: boolean;
  readonly active: boolean;
  readonly pinned: boolean;
  readonly audible: boolean;
  readonly isMutedByHeadroom: boolean;
  readonly loading: boolean;
  /** False while a navigation is on its way: a discard would lose the address it is going to. */
  readonly committed: boolean;
  /** Discarded, or restored by the browser and not loaded yet. */
  readonly discarded: boolean;
  readonly crashed: boolean;
  /** Not every browser marks a tab that it has frozen. Read the page's `frozen`. */
  readonly markedFrozen: boolean;
  readonly autoDiscardable: boolean;
  /** Wall-clock time of the last activation. */
  readonly lastAccessed: number;
}

/** One owner's `PageData`, as it is stored. */
export interface DataSlot {
  readonly version: number;
  /** `run` ends when the browser or the extension restarts, `tab` when the browser does, and `page` when the tab closes. */
  readonly lasts: 'run' | 'tab' | 'page';
  readonly values: Readonly<Record<string, unknown>>;
}

export type Source = 'measured' | 'estimated' | 'unknown';

/** A node's share of its processes. Null is unknown. */
export interface Cost {
  readonly memoryBytes: number | null;
  readonly memorySource: Source;
  /** The size leaves out something that cannot be seen, such as the heap of a worker. */
  readonly isLowerBound: boolean;
  /** Share of one core. An estimate counts only long tasks. */
  readonly cpuLoad: number | null;
  readonly cpuSource: Source;
}

export interface Priority {
  readonly level: 'best-effort' | 'user-visible' | 'user-blocking';
  readonly reason: string;
}

export interface PageNode extends TabFacts, PageLiveState, Cost {
  readonly type: 'page';
  /** Survives discards, replaced tab ids and browser restarts. */
  readonly id: string;
  /** Read it through its owner's `PageData`. */
  readonly data: Readonly<Record<string, DataSlot>>;
  readonly devToolsOpen: boolean;
  /** The browser or the page itself says so. */
  readonly frozen: boolean;
  /** It is hidden, and can script a visible page through `window.opener`. */
  readonly scriptsVisiblePage: boolean;
  /** The flags of all its current frames. */
  readonly flags: readonly FrameFlag[];
  /** False if a frame that could hold work has not been heard from. */
  readonly flagsKnown: boolean;
  readonly mainFrame: FrameNode | null;
  readonly opener: PageNode | null;
  readonly frames: ReadonlySet<FrameNode>;
  readonly opened: ReadonlySet<PageNode>;
}

/** One document. A navigation replaces the node. */
export interface FrameNode extends Cost {
  readonly type: 'frame';
  readonly id: string;
  readonly documentId: string;
  readonly url: string;
  /** False for a document that the tab does not show: a prerendered one, or one in the back/forward cache. */
  readonly current: boolean;
  readonly cached: boolean;
  /** False for a frame that the browser leaves out of its list, and that a script found. */
  readonly listed: boolean;
  /** What it last reported; null if it never has. */
  readonly flags: readonly FrameFlag[] | null;
  readonly details: WorkDetails;
  /** The rule that decided what the user has to lose in it; null if it has not said. */
  readonly rule: RuleName | null;
  readonly tally: Tally;
  /** The labels of the fields whose unsaved content the safety net would not hold. */
  readonly unheld: string[];
  readonly sample: FrameSample | null;
  readonly sampledAt: number;
  /** Share of one core spent in this frame's long tasks, between its last two samples. */
  readonly longTaskLoad: number | null;
  readonly priority: Priority;
  readonly page: PageNode;
  readonly parent: FrameNode | null;
  /** Null when the browser does not say. */
  readonly process: ProcessNode | null;
  readonly children: ReadonlySet<FrameNode>;
  readonly workers: ReadonlySet<WorkerNode>;
}

/** A renderer is in the graph while it hosts a frame or a worker. The browser's own are, while they are measured. */
export interface ProcessNode extends Cost {
  readonly type: 'process';
  readonly id: string;
  readonly processId: number;
  /** `renderer`, or what `chrome.processes` calls it: `browser`, `gpu`, `utility` and so on. */
  readonly kind: string;
  readonly measuredBytes: number | null;
  readonly measuredCpuLoad: number | null;
  readonly priority: Priority;
  readonly frames: ReadonlySet<FrameNode>;
  readonly workers: ReadonlySet<WorkerNode>;
}

export type WorkerKind = 'dedicated' | 'shared' | 'service';

/** A worker. It is in the graph while it has a client. */
export interface WorkerNode extends Cost {
  readonly type: 'worker';
  readonly id: string;
  readonly kind: WorkerKind;
  readonly priority: Priority;
  readonly url: string;
  readonly process: ProcessNode | null;
  readonly clients: ReadonlySet<FrameNode>;
}

/** `near` is within reach of the limit, `low` is below it. */
export type PressureLevel = 'unknown' | 'ample' | 'near' | 'low';

export interface TabGroup {
  readonly id: number;
  readonly title: string;
  readonly collapsed: boolean;
}

/** How much memory the machine has to spare. It sets how long tabs wait. */
export type Room = 'little' | 'enough' | 'good' | 'plenty';

export interface SystemNode {
  readonly type: 'system';
  readonly id: string;
  /** As `chrome.runtime.getPlatformInfo` names it; empty before the first reading. */
  readonly os: string;
  readonly totalBytes: number | null;
  readonly availableBytes: number | null;
  readonly sampledAt: number;
  /** The available memory to stay above; 0 is off. */
  readonly keepFreeBytes: number;
  readonly pressure: PressureLevel;
  /** It follows the readings only once they have lasted. Meanwhile it is changing. */
  readonly room: Room;
  readonly isRoomChanging: boolean;
  /** Busy share of all cores, 0 to 1. */
  readonly cpuLoad: number | null;
  readonly online: boolean;
  /** False while the user withholds Headroom's access to sites. */
  readonly hasSiteAccess: boolean;
  /** Meanwhile, the match patterns of the sites that they allow. */
  readonly allowedSites: readonly string[];
  /** The user has let Headroom run in local files. */
  readonly hasFileAccess: boolean;
  /** Null when the user is in another program. */
  readonly focusedWindowId: number | null;
  /** These two are empty unless a setting concerns them. */
  readonly minimizedWindowIds: readonly number[];
  readonly groups: readonly TabGroup[];
  /** Null is unknown. */
  readonly onBattery: boolean | null;
  /** Nothing is done automatically until then. */
  readonly pausedUntil: number;
  /** The memory of all pages whose cost is known. */
  readonly tabBytes: number;
}

export interface NodeOfType {
  page: PageNode;
  frame: FrameNode;
  process: ProcessNode;
  worker: WorkerNode;
  system: SystemNode;
}
export type NodeType = keyof NodeOfType;
export type GraphNode = NodeOfType[NodeType];
