import type { Timers } from './clock';

/** Returns a function that runs `action` once, `ms` after the first of any number of calls. `ms` may vary. */
export function throttle(action: () => void, ms: number | (() => number), timers: Timers): () => void {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    timers.after(typeof ms === 'number' ? ms : ms(), () => {
      waiting = false;
      action();
    });
  };
}
