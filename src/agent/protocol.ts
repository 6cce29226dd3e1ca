// What the worker and the scripts in a frame say to each other.
import type { FrameFlag, WorkDetails } from '../graph/frame-flags';
import type { RuleName, Tally } from '../graph/work-rules';
import type { HeldText } from './rules/net';
import type { Action, ChangeRecord, TypedText } from './rules/observations';

export interface Report {
  flags: FrameFlag[];
  details: WorkDetails;
  /** The rule that decided what the user has to lose in the frame. */
  rule: RuleName;
  tally: Tally;
  /** The labels of the fields whose unsaved content the safety net would not hold. */
  unheld: string[];
}

/** The globals of Headroom's own world in a frame, which the page cannot reach. */
export type OwnWorld = typeof globalThis & { headroomReport?(): Report | undefined };

/** What an agent must know from the worker. */
export interface Terms {
  /** The registrable domain of the frame's origin, by the public suffix list. Null if it has none. */
  site: string | null;
  /** Whether typed text may leave the page. */
  wantsText: boolean;
}

export type { HeldText, TypedText };

export interface RequestStart {
  id: string;
  at: number;
  method: string;
  url: string;
  contentType: string;
}

/** A request of the user's that is under way. It is dated by the action behind it. */
export type RunningRequest = Omit<RequestStart, 'url'>;

export interface RequestEnd {
  id: string;
  at: number;
  /** Its address after any redirects. */
  url: string;
  succeeded: boolean;
}

export type RequestNotice = { kind: 'start'; request: RequestStart } | { kind: 'end'; request: RequestEnd };

/** The worker's messages to an agent. `leave` asks the page, and gets a `LeaveAnswer`. `waive` gives up its input. */
export type AgentMessage =
  | { kind: 'requests'; notices: RequestNotice[] }
  | { kind: 'leave'; wantsText: boolean }
  | { kind: 'renew-terms' }
  | { kind: 'waive' };

export interface LeaveAnswer {
  report: Report;
  typed: HeldText[];
}

/** What the hooks know of a frame. */
export interface HookState {
  flags: FrameFlag[];
  /** The user has acted in this frame. */
  touched: boolean;
  hasSocket: boolean;
  /** The hooks arrived after the page had started, and may have missed things. */
  late: boolean;
}

export interface MeterReading {
  wasmBytes: number;
  /** A worker's address is as the page gave it, and may be relative. */
  workers: { kind: 'dedicated' | 'shared' | 'service'; key: number; url: string }[];
  /** Time spent in long tasks since the document was created. */
  busyMs: number;
}

/** Input that came before the agent. It is sent as an event on its element, or on the document if that has gone. */
export type EarlierInput =
  | EarlierEntry
  /** A change that an earlier agent has judged. */
  | { type: 'record'; record: ChangeRecord }
  /** That was in this field, so its traces are no new input. */
  | { type: 'judged' }
  /** `isAll`: an earlier agent had counted every move. */
  | { type: 'moves'; tally: Tally; isAll: boolean }
  | { type: 'files'; names: string[] }
  /** This field was masked when the user pressed something. */
  | { type: 'masked' }
  | { type: 'request'; request: RunningRequest }
  | { type: 'wrote' };

/** What was typed or pasted at an element, or chosen or dragged there. */
export interface EarlierEntry {
  type: 'entered';
  by: 'key' | 'drag' | 'paste' | 'earlier-agent';
  /** Null if unknown. */
  before: string | null;
  /** The field's content after the last change; null if no change was seen. */
  text: string | null;
  keys: string;
  failures?: Action[];
}

/** Where the user was in a page. Each path is a selector, and is empty for the page itself. */
export interface ReadingPlace {
  panes: { path: string; top: number; left: number }[];
  players: { path: string; time: number; rate: number; duration: number }[];
}

/** What the worker knows of the document that was discarded, for the one that has taken its place. */
export interface Homecoming {
  /** The user had written to its site since it loaded. */
  isStale: boolean;
  /** It held input of which the browser may have the only copy. */
  hadInput: boolean;
  /** It was never shown at this address. */
  wasUnseen: boolean;
}

/** The questions that one script in a frame answers for another. */
export interface Answers {
  hooks: HookState;
  meters: MeterReading;
  /** Whether it has anything to report. The page can hear this answer, so it says no more. */
  sentinel: 'quiet' | 'busy';
  place: ReadingPlace;
  /** Sends each `EarlierInput`. The answer says whether the sender had watched the page from its start. */
  replay: boolean;
  /** Whether the press that is now ending began before the agent came, and was a drag. */
  'early-drag': boolean;
}

/** The news that they give each other. */
export interface Signals {
  /** The hooks' flags may have changed. */
  changed: null;
  /** `document.open()` has dropped the window's listeners. */
  reopened: null;
  /** The user has been in a frame inside this one. */
  use: null;
  /** A button was pressed in the frame around this one. */
  'pressed-outside': null;
  /** Just after a key or a press, the page wrote to the socket at this address. */
  'socket-used': string;
  /** Files were chosen in an input that is not in the document. */
  chosen: { name: string }[];
  recorded: null;
  restore: ReadingPlace;
}

export const EARLIER_INPUT = 'headroom:input';

/** The built scripts, one for each world. */
export const PAGE_SCRIPTS = {
  hooks: { entry: 'src/agent/page/entry.ts', file: 'hooks.js', world: 'MAIN', allFrames: true },
  // A world of its own in every frame would treble Headroom's memory, so a subframe gets the agent once it is used.
  agent: { entry: 'src/agent/isolated/entry.ts', file: 'agent.js', world: 'ISOLATED', allFrames: false },
} as const;
