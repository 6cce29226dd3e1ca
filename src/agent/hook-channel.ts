import type { HookState } from './messages';

// The hook and the agent live in different worlds and talk through events on `performance`: both see it, nothing
// bubbles from it, and `document.open()` leaves its listeners alone. Injected functions repeat these names.
export const ASK = 'headroom-ask';
export const STATE = 'headroom-state';
export const CHANGED = 'headroom-changed';
export const REPLAY = 'headroom-replay';

export const signal = (type: string, detail?: string) => performance.dispatchEvent(new CustomEvent(type, { detail }));

/** Whether something already answers this question in this frame. */
export function isAnswered(question: string, answer: string): boolean {
  let answered = false;
  const note = () => {
    answered = true;
  };
  performance.addEventListener(answer, note, { once: true });
  signal(question);
  return answered;
}

/** Undefined if there is no hook. The page can forge the answer, which misleads Headroom about that page alone. */
export function askHook(): HookState | undefined {
  let state: HookState | undefined;
  const receive = (event: Event) => {
    try {
      const parsed = JSON.parse((event as CustomEvent).detail);
      if (Array.isArray(parsed.flags)) state = parsed;
    } catch {}
  };
  performance.addEventListener(STATE, receive);
  signal(ASK);
  performance.removeEventListener(STATE, receive);
  return state;
}
