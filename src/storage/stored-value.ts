import type { Format, Store } from './store';

/** A value that outlives the worker. */
export interface StoredValue<T> {
  get(): T;
  set(value: T): void;
}

export async function loadValue<T>(store: Store, key: string, format: Format<T>, initial: T): Promise<StoredValue<T>> {
  const stored = await store.read(key, format);
  let current = stored === undefined ? initial : stored;
  return {
    get: () => current,
    set(value) {
      current = value;
      store.write(key, format, () => current);
    },
  };
}
