import type { HeldText, Homecoming, Terms, TypedText } from '../agent/protocol';
import type { Notice } from '../commands/commands';
import type { CloseOutcome, UndoOutcome } from '../commands/tidier';
import type { Description } from '../graph/describers';
import type { FrameFlag, WorkDetails } from '../graph/frame-flags';
import type { NodeType } from '../graph/nodes';
import type { GraphEdge } from '../graph/traversal';
import type { RuleName, Tally } from '../graph/work-rules';
import type { LogEntry } from '../history/discard-log';
import type { TimelinePoint } from '../history/memory-timeline';
import type { SeriesEntry } from '../history/profile-series';
import type { RecordingTriggers } from '../inspection/profile-recorder';
import type { Growing } from '../investigation/growth';
import type { Investigation } from '../investigation/investigator';
import type { Scenario } from '../lifecycle/scenarios';
import type { LevelOfDetail } from '../memory/process-dump';
import type { Trace } from '../memory/trace-writer';
import type { Wording } from '../messages/message';
import type { BulkOutcome, DiscardOutcome } from '../policies/triggers/explicit-discards';
import type { SettingName, Settings } from '../settings/schema';
import type { PageView } from './views';

export interface SettingsService {
  get(): Settings;
  update(patch: Partial<Settings>): Settings;
  /** The settings that an administrator has locked. */
  locked(): SettingName[];
}

export interface TypedFields {
  held: TypedText[];
  unheld: string[];
}

export interface TabsService {
  list(): PageView[];
  /** Leaves a tab that holds work, and says why, unless `force` is given. An active tab hands its focus on first. */
  discard(tabId: number, options?: { force?: boolean }): DiscardOutcome;
  /**
   * Skips protected tabs, and counts them. Tabs in doubt are skipped too, unless they are included. `leaveWanted` also
   * skips those that only the timer spares.
   */
  discardMany(tabIds: number[], options?: { includeInDoubt?: boolean; leaveWanted?: boolean }): BulkOutcome;
  /** Goes to the tab, and sees that it loads. Called from the toolbar popup, it waits for that to close. */
  show(tabId: number): void;
  keep(tabId: number, kept: boolean): void;
  /** Returns the reasons that it was not frozen; none if it was. `force` passes an open socket and a lock. */
  freeze(tabId: number, options?: { force?: boolean }): string[];
  /** Loads discarded tabs, a few at a time, and thaws frozen ones. Returns how many. */
  wake(tabIds: number[]): number;
  /** Says that the input which keeps the tab is nothing to lose. Later input counts again. */
  waiveInput(tabId: number): void;
  /** What was typed in the tab before it was discarded, newest first. */
  typedText(tabId: number): TypedText[];
  /** The same for reading: each discard's fields in the order of typing, and those that the last one could not hold. */
  typedFields(tabId: number): TypedFields;
}

export interface TidyService {
  /** Leaves the tabs that may hold work or are kept, and says why, unless `force` is given. */
  close(tabIds: number[], options?: { force?: boolean }): CloseOutcome;
  /** Brings back, unloaded, every tab that `close` has closed since the last `undo` or `forget`. */
  undo(): UndoOutcome;
  forget(): void;
}

export interface GraphSnapshot {
  nodes: {
    id: string;
    type: NodeType;
    url?: string;
    tabId?: number;
    processId?: number;
    current?: boolean;
    cached?: boolean;
    kind?: string;
  }[];
  edges: GraphEdge[];
}

export interface GraphService {
  snapshot(): GraphSnapshot;
  describe(nodeId: string): Record<string, Description>;
}

export interface MemoryService {
  dump(level?: LevelOfDetail): Trace;
  /** What discarding these tabs together would free. Null if unknown. */
  freedBy(tabIds: number[]): number | null;
  totals(): {
    processBytes: number;
    tabBytes: number;
    /** Loaded tabs that are in no total, because their size is unknown. */
    tabsWithoutSize: number;
    unattributedBytes: number;
    sites: { site: string; memoryBytes: number }[];
  };
}

export interface ActivityService {
  /** Newest first. */
  log(): LogEntry[];
  timeline(): TimelinePoint[];
  clear(): void;
  /** Clears what the revisit model has learned. */
  forgetHabits(): void;
}

export interface ProfilesService {
  /** Gzipped pprof in base64: a fresh profile, or a recorded one by its number. */
  export(number?: number): string;
  /** Adds a fresh profile to the series. */
  take(): SeriesEntry;
  list(): SeriesEntry[];
  clear(): void;
  /** Null stops recording. */
  record(triggers: RecordingTriggers | null): void;
  recording(): RecordingTriggers | null;
  /** The dumps of the recorded series, and a fresh one, as one trace. */
  exportTrace(): Trace;
  /** Watches a tab through the debugger, and answers when the time is up. Without `seconds`, that is when it is stopped. */
  investigate(tabId: number, options?: { seconds?: number; whileDashboardIsOpen?: boolean }): Investigation;
  /** The one that is running, or the last. */
  investigation(): Investigation | null;
  stopInvestigating(): void;
}

export interface ControlService {
  /** Stops all automatic action for some waking minutes or, with null, until the browser restarts. */
  pause(minutes: number | null): void;
  resume(): void;
  /** What the last keyboard command or menu item has to say, once. */
  takeNotice(): Notice | null;
}

export interface SwitchingService {
  /** Tabs left on another extension's placeholder page, with the address that each stands for. */
  stranded(): { tabId: number; url: string }[];
  recover(): { recovered: number; failures: string[]; failureTexts: Wording[] };
}

/** With `SignalsService`, all that a content script may call. */
export interface AgentService {
  report(flags: FrameFlag[], details: WorkDetails, rule: RuleName | null, tally?: Tally, unheld?: string[]): void;
  terms(): Terms;
  /** Sent as the page freezes, since it cannot be asked afterwards. */
  offerTypedText(typed: HeldText[]): void;
  frameEntered(): void;
  /** The page was scrolled but not otherwise used, and has just been hidden. */
  leftScrolled(): void;
  /** The page is being loaded after a discard. */
  returned(): Homecoming;
  /** It is back at its reading place, or the user has taken over. */
  placed(): void;
}

export interface SignalsService {
  /** Asks to be told of the frame's requests for so many milliseconds. */
  watchRequests(ms: number): void;
  /** Sent as the page freezes, with the requests that keep it. It will not be able to say when they have ended. */
  awaitRequests(ids: string[]): void;
  /** The user is here, and may be about to start a request. */
  userIsHere(): void;
  typing(): void;
  /** The page is posting a form to this address, which a service worker may answer unseen. */
  posting(url: string): void;
}

/** What Headroom's own pages may call. */
export interface Services {
  settings: SettingsService;
  tabs: TabsService;
  tidy: TidyService;
  graph: GraphService;
  memory: MemoryService;
  activity: ActivityService;
  profiles: ProfilesService;
  control: ControlService;
  switching: SwitchingService;
  scenario: { get(): Scenario };
}

export type { BulkOutcome, CloseOutcome, DiscardOutcome, Growing, Investigation, TypedText };
