// Nodes as plain data, for views and scripts. Times are wall-clock milliseconds.

import type { Cost, PressureLevel, Room, Source, WorkerKind } from '../graph/nodes';
import type { GraphEdge } from '../graph/traversal';
import type { RuleName } from '../graph/work-rules';
import type { RoomBasis } from '../memory/room';
import type { AbandonedWake } from '../policies/loading/load-queue';
import type { DelaySource } from '../policies/protections/page-settings';
import type { DelayCause } from '../policies/ranking/ranking';
import type { BudgetStatus } from '../policies/triggers/budget-policy';
import type { PressureStatus } from '../policies/triggers/pressure-policy';
import type { TypicalWait } from '../settings/typical-wait';

export type TabState = 'active' | 'hidden' | 'frozen' | 'discarded';
export type MemorySource = Source;

interface BaseView {
  id: string;
  edges: GraphEdge[];
}

export interface PageView extends BaseView, Cost {
  type: 'page';
  tabId: number;
  windowId: number;
  groupId: number | null;
  url: string;
  title: string;
  state: TabState;
  /** Reason ids. */
  keptBecause: string[];
  /** By reason id, the label of the field or the address of the request that keeps it. */
  keptFor: Record<string, string>;
  /** The rule that judged the user's input in it or, once Headroom has discarded it, had done so. Null if unknown. */
  rule: RuleName | null;
  /** How many changes it may have to lose or, once Headroom has discarded it, had: 0 to 12. Work counts as 12. */
  stake: number;
  /** `tabs.typedText` has something for it. */
  hasTypedText: boolean;
  /** The labels of the fields whose unsaved content a discard would not hold. A label may be empty. */
  unheldFields: string[];
  notFrozenBecause: string[];
  holdsWork: boolean;
  /** Its place in the order of discarding, from 1; null if it is protected or discarded. */
  rank: number | null;
  regrets: number;
  /** Null unless its memory keeps growing while it is hidden. */
  leak: { bytesPerMinute: number; points: [at: number, bytes: number][] } | null;
  /** What discarding it alone would free or, once Headroom has discarded it, what that was expected to free. */
  freedBytes: number | null;
  /** Headroom's trigger; null if it is loaded or someone else discarded it. */
  discardCause: string | null;
  keptByUser: boolean;
  /** When the timer will discard it, if nothing changes. */
  dueAt: number | null;
  /** How long the timer lets it stay hidden; null with the timer off. */
  delayMs: number | null;
  delaySource: DelaySource;
  /** What makes an adaptive delay differ from the setting; null if it hardly does. */
  delayCause: DelayCause | null;
  /** The page whose link or script opened it. */
  openedById: string | null;
  /** The chance that it is wanted in the next half hour, to two places. */
  returnChance: number;
  pinned: boolean;
  incognito: boolean;
  autoDiscardable: boolean;
  /** When it was last shown or hidden, leaving out time that the machine slept. */
  visibilityChangedAt: number;
  /** When it was last on the screen by the calendar or, if it never was, when it was opened. */
  lastSeenAt: number;
  loading: boolean;
  revisits: number;
  discardCount: number;
}

export interface FrameView extends BaseView, Cost {
  type: 'frame';
  url: string;
  pageId: string;
  cached: boolean;
  processId: number | null;
}

export interface WorkerView extends BaseView, Cost {
  type: 'worker';
  url: string;
  kind: WorkerKind;
  processId: number | null;
}

export interface ProcessView extends BaseView, Cost {
  type: 'process';
  kind: string;
  processId: number;
}

export interface PolicyStatus {
  pressureStatus: PressureStatus;
  budgetStatus: BudgetStatus;
  budgetBytes: number;
  typicalWait: TypicalWait;
  /** How long low memory leaves a tab alone after it is hidden. */
  sparedMs: number;
  /** The last wake that was cut short, if this worker has seen one. */
  abandonedWake: AbandonedWake | null;
  canFreeze: boolean;
  /** How many tabs `tidy.undo` would bring back. */
  closedTabs: number;
  storageProblem: string | null;
  /** Why the saved settings could not be read. Every tab is kept until they can be. */
  settingsProblem: string | null;
}

export interface SystemView extends BaseView, PolicyStatus {
  type: 'system';
  totalBytes: number | null;
  availableBytes: number | null;
  keepFreeBytes: number;
  pressure: PressureLevel;
  room: Room;
  roomBasis: RoomBasis;
  cpuLoad: number | null;
  hasSiteAccess: boolean;
  tabBytes: number;
  memorySource: MemorySource;
  /** What "Free memory now" would free. */
  reclaimableBytes: number | null;
  paused: boolean;
  /** Null if it is not paused, or paused until the browser restarts. */
  pausedUntil: number | null;
}

export type NodeView = PageView | FrameView | WorkerView | ProcessView | SystemView;

export interface LiveUpdate {
  /** True on a port's first update: forget everything that came before. */
  reset: boolean;
  changed: NodeView[];
  removed: string[];
}
