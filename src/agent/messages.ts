import type { FrameFlag } from '../graph/frame-flags';
import type * as Fields from './fields';

export type { FrameFlag };

/** What the hook in the page's world tells the agent. */
export interface HookState {
  flags: FrameFlag[];
  /** The user has acted in this frame. */
  touched: boolean;
  /** The hook arrived after the page had started, and may have missed things. */
  late: boolean;
  /** Counts the successful requests that carried what the user last typed. */
  saves: number;
}

/** What the scripts in Headroom's own world share. */
export interface Shared {
  fields: typeof Fields;
  hook(): HookState | undefined;
  /** The user wrote in an editor whose content cannot be read. */
  unreadable: boolean;
  /** The last keystroke may yet turn out to have gone into such an editor. */
  isKeyInDoubt(): boolean;
  /** Each script's way to stop listening. */
  stops: (() => void)[];
  /** Set by the agent, and called after anything that may have changed a field. */
  onAction?(): void;
}

export interface AgentGlobal {
  headroom: Shared & {
    edits: {
      /** `handedOver`: the user wrote something that the page then took out of its field. */
      state(): { unsaved: boolean; handedOver: boolean };
      /** The page has saved what was typed. */
      markSaved(): void;
      /** Takes on an edit made before the agent arrived. */
      adopt(field: HTMLElement, before: string): void;
    };
  };
}

/** What the meters in the page's world tell a probe. */
export interface MeterReading {
  wasmBytes: number;
  seesCanvases: boolean;
  canvasPixels: number;
  glPixels: number;
  workers: { kind: 'dedicated' | 'shared' | 'service'; key: number; url: string }[];
  /** Time spent in long tasks since the document was created. */
  busyMs: number;
}

/** The questions that the scripts in a frame answer. */
export interface Answers {
  sessions: FrameFlag[];
  meters: MeterReading;
  hook: HookState;
  /** The hook's view of `documentFlags`. */
  document: FrameFlag[];
  /** The agent's, which include the hook's. */
  flags: FrameFlag[];
}
