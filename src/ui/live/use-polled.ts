import { useEffect, useState } from 'preact/hooks';
import { useIsShown } from './use-is-shown';

/** The latest result of `load`, which runs now, every `everyMs` while the view is shown, and whenever `key` changes. A failure keeps the last one. */
export function usePolled<T>(load: () => Promise<T>, everyMs: number, key?: unknown): T | undefined {
  const [value, setValue] = useState<T>();
  const isShown = useIsShown();
  useEffect(() => {
    let current = true;
    const run = () =>
      load().then(
        (result) => current && setValue(() => result),
        () => undefined,
      );
    void run();
    const interval = isShown ? setInterval(run, everyMs) : undefined;
    return () => {
      current = false;
      clearInterval(interval);
    };
  }, [key, isShown]);
  return value;
}
