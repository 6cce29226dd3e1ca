import { type Dispatch, type StateUpdater, useLayoutEffect, useState } from 'preact/hooks';

const remembered = new Map<string, unknown>();

/** State that is still there when the user comes back from another view. It lasts as long as the page. */
export function useRemembered<T>(key: string, initial: T): [T, Dispatch<StateUpdater<T>>] {
  const [value, setValue] = useState(remembered.has(key) ? (remembered.get(key) as T) : initial);
  useLayoutEffect(() => void remembered.set(key, value), [value]);
  return [value, setValue];
}
