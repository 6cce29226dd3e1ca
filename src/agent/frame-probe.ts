import type { AgentGlobal, FrameFlag, HookState } from './messages';

export interface FrameProbe {
  /** Null if the frame has no hook. */
  hook: HookState | null;
  /** The agent's flags; null if there is no agent in the world that was probed. */
  flags: FrameFlag[] | null;
  /** The user is, or has been, in this frame. */
  used: boolean;
}

/**
 * Looks at a frame without leaving anything in it. The browser injects this function by its source text, so it can use
 * nothing from outside itself.
 */
export function probeFrame(): FrameProbe {
  let hook = null as HookState | null;
  const receive = (event: Event) => {
    hook = JSON.parse((event as CustomEvent).detail);
  };
  performance.addEventListener('headroom-state', receive);
  performance.dispatchEvent(new Event('headroom-ask'));
  performance.removeEventListener('headroom-state', receive);
  const missedSomething = (hook?.late ?? true) && navigator.userActivation.hasBeenActive;
  const flags = (window as unknown as Partial<AgentGlobal>).headroom?.flags?.() ?? null;
  return { hook, flags, used: Boolean(hook?.touched) || missedSomething || document.hasFocus() };
}
