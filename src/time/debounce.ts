import type { Timers } from './clock';

/** Returns a function that runs `action` once its calls have paused for `quietMs`, or `longestMs` after the first. */
export function debounce(action: () => void, quietMs: number, longestMs: number, timers: Timers): () => void {
  let cancelQuiet: (() => void) | undefined;
  let cancelLongest: typeof cancelQuiet;
  function run(): void {
    cancelQuiet?.();
    cancelLongest?.();
    cancelLongest = undefined;
    action();
  }
  return () => {
    cancelQuiet?.();
    cancelQuiet = timers.after(quietMs, run);
    cancelLongest ??= timers.after(longestMs, run);
  };
}
