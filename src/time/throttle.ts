/** Returns a function that runs `action` once, `ms` after the first of any number of calls. `ms` may vary. */
export function throttle(action: () => void, ms: number | (() => number)): () => void {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    setTimeout(
      () => {
        waiting = false;
        action();
      },
      typeof ms === 'number' ? ms : ms(),
    );
  };
}
