/** Returns a function that runs `action` once, `ms` after the first of any number of calls. */
export function throttle(action: () => void, ms: number): () => void {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    setTimeout(() => {
      waiting = false;
      action();
    }, ms);
  };
}
