import type { FrameFlag } from '../graph/frame-flags';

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

/** What the edit tracker offers to other scripts in its own world. */
export interface AgentGlobal {
  headroom: {
    hook(): HookState | undefined;
    /** `handedOver`: the user wrote something that the page then took out of its field. */
    state(): { unsaved: boolean; handedOver: boolean };
    /** The page has saved what was typed. */
    markSaved(): void;
    /** Set by the agent. */
    onAction?(): void;

    stop(): void;
    /** Takes on an edit made before the agent arrived. With no `before`, it can never be seen to be undone. */
    adopt(field: HTMLElement, before?: string): void;
    isOpaque(field: HTMLElement): boolean;
  };
}

/** What the meters in the page's world tell a probe. */
export interface MeterReading {
  wasmBytes: number;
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
  /** The agent's, which include the hook's. */
  flags: FrameFlag[];
}
