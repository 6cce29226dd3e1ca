import { useEffect, useState } from 'preact/hooks';

/** The latest result of `load`, which runs now, every `everyMs`, and whenever `key` changes. A failure keeps the last one. */
export function usePolled<T>(load: () => Promise<T>, everyMs: number, key?: unknown): T | undefined {
  const [value, setValue] = useState<T>();
  useEffect(() => {
    let current = true;
    const run = () =>
      load().then(
        (result) => current && setValue(() => result),
        () => undefined,
      );
    void run();
    const interval = setInterval(run, everyMs);
    return () => {
      current = false;
      clearInterval(interval);
    };
  }, [key]);
  return value;
}
