// What the worker and the scripts in a frame say to each other.
import type { FrameFlag, WorkDetails } from '../graph/frame-flags';
import type { RuleName, Tally } from '../graph/work-rules';

export interface Report {
  flags: FrameFlag[];
  details: WorkDetails;
  /** The rule that decided what the user has to lose in the frame. */
  rule: RuleName;
  tally: Tally;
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

export interface TypedText {
  label: string;
  text: string;
}

export interface RequestStart {
  id: string;
  at: number;
  method: string;
  url: string;
  contentType: string;
}

export interface RequestEnd {
  id: string;
  at: number;
  /** Its address after any redirects. */
  url: string;
  succeeded: boolean;
}

export type RequestNotice = { kind: 'start'; request: RequestStart } | { kind: 'end'; request: RequestEnd };

/** The worker's messages to an agent. `leave` asks the page, and is answered with `LastWords`. `waive` gives up its input. */
export type AgentMessage =
  | { kind: 'requests'; notices: RequestNotice[] }
  | { kind: 'leave'; wantsText: boolean }
  | { kind: 'renew-terms' }
  | { kind: 'waive' };

export interface LastWords {
  report: Report;
  typed: TypedText[];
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
export interface EarlierInput {
  /** Null if unknown. */
  before: string | null;
  /** The field's content after the last change; null if no change was seen. */
  text: string | null;
  keys: string;
  files: { name: string; size: number }[];
  /** An earlier agent judged it to be work. */
  isWork?: boolean;
  /** That agent's rule for it, where its successor could not work that out again. */
  rule?: RuleName;
  /** Set when this stands for plain presses, of which it is not known whether the page answered. */
  presses?: number;
  /** Set for a field whose content that agent had judged, so that its traces are not taken for new input. */
  isJudged?: boolean;
  /** Set when this stands for all that an earlier agent had counted. */
  tally?: Tally;
  /** What it was, if it was outside any field and no key. */
  gesture?: 'drag' | 'canvas' | 'paste';
  /** Set when this stands not for input, but for a field that was masked when the user pressed something. */
  wasMasked?: boolean;
  /** Set when this stands not for input, but for a request of the user's that was still running. */
  request?: Omit<RequestStart, 'url'>;
}

/** Where the user was in a page. Each path is a selector, and is empty for the page itself. */
export interface ReadingPlace {
  panes: { path: string; top: number; left: number }[];
  players: { path: string; time: number; rate: number; duration: number }[];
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
  chosen: EarlierInput['files'];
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
