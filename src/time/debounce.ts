/** Returns a function that runs `action` once its calls have paused for `quietMs`, or `longestMs` after the first. */
export function debounce(action: () => void, quietMs: number, longestMs: number): () => void {
  let quiet: ReturnType<typeof setTimeout> | undefined;
  let longest: typeof quiet;
  function run(): void {
    clearTimeout(quiet);
    clearTimeout(longest);
    longest = undefined;
    action();
  }
  return () => {
    clearTimeout(quiet);
    quiet = setTimeout(run, quietMs);
    longest ??= setTimeout(run, longestMs);
  };
}
