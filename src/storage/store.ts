import * as v from 'valibot';
import type { Timers } from '../time/clock';
import { throttle } from '../time/throttle';

export interface StorageArea {
  get(keys: string[] | null): Promise<Record<string, unknown>>;
  set(items: Record<string, unknown>): Promise<void>;
  remove(keys: string[]): Promise<void>;
}

/** How one kind of value is stored: as `{ version, data }`, with `data` matching the schema. */
export interface Format<T> {
  version: number;
  schema: v.GenericSchema<unknown, T>;
  /** By earlier version, what turns its data into this one's. */
  migrations?: Record<number, (data: unknown) => unknown>;
}

export const encode = <T>(format: Format<T>, data: T) => ({ version: format.version, data });

/** Undefined for a value that is missing, damaged or of a version with no migration. */
export function decode<T>(format: Format<T>, stored: unknown): T | undefined {
  const { version, data } = (stored ?? {}) as { version?: unknown; data?: unknown };
  const migrate = version === format.version ? () => data : format.migrations?.[Number(version)];
  try {
    return migrate && v.parse(format.schema, migrate(data));
  } catch {
    return undefined;
  }
}

/** A storage area whose writes are batched. What fails to be written goes out with the next batch. */
export class Store {
  /** Why the last write failed, or null if it worked. */
  problem: string | null = null;
  #pending = new Map<string, (() => unknown) | null>();
  /** A value that could not be read is not replaced by one that was built on nothing. */
  readonly #unread = new Set<string>();
  #writing = Promise.resolve();
  #reading: { keys: string[]; values: Promise<Record<string, unknown>> } | undefined;
  readonly #flushSoon: () => void;

  constructor(
    private readonly area: StorageArea,
    batchMs: number,
    timers: Timers,
  ) {
    this.#flushSoon = throttle(() => void this.flush(), batchMs, timers);
  }

  /** A value of an earlier version is stored again, since a migration may have taken out what must not stay. */
  async read<T>(key: string, format: Format<T>): Promise<T | undefined> {
    const stored = (await this.#getSoon(key))[key] as { version?: unknown } | undefined;
    const value = decode(format, stored);
    if (value !== undefined && stored?.version !== format.version) this.write(key, format, () => value);
    return value;
  }

  /** Every value whose key has the prefix. Damaged ones are deleted. */
  async readAll<T>(prefix: string, format: Format<T>): Promise<T[]> {
    const values: T[] = [];
    for (const [key, stored] of Object.entries(await this.#get(null))) {
      if (!key.startsWith(prefix)) continue;
      const value = decode(format, stored);
      if (value === undefined) this.delete(key);
      else values.push(value);
    }
    return values;
  }

  /** `value` is called when the batch is written, so a busy key is serialised once. */
  write<T>(key: string, format: Format<T>, value: () => T): void {
    if (this.#unread.has(key)) return;
    this.#pending.set(key, () => encode(format, value()));
    this.#flushSoon();
  }

  delete(key: string): void {
    this.#pending.set(key, null);
    this.#flushSoon();
  }

  flush(): Promise<void> {
    this.#writing = this.#writing.then(() => this.#writeBatch());
    return this.#writing;
  }

  async #writeBatch(): Promise<void> {
    const batch = [...this.#pending];
    if (batch.length === 0) return;
    this.#pending = new Map();
    const removed = batch.flatMap(([key, value]) => (value ? [] : [key]));
    const written = batch.flatMap(([key, value]) => (value ? [[key, value()] as const] : []));
    try {
      if (removed.length > 0) await this.area.remove(removed);
      if (written.length > 0) await this.area.set(Object.fromEntries(written));
      this.problem = null;
    } catch (error) {
      this.problem = (error as Error).message;
      this.#pending = new Map([...batch, ...this.#pending]);
    }
  }

  /** Reads that are asked for in one turn share a call. */
  #getSoon(key: string): Promise<Record<string, unknown>> {
    const keys: string[] = [];
    this.#reading ??= {
      keys,
      values: Promise.resolve().then(() => {
        this.#reading = undefined;
        return this.#get(keys);
      }),
    };
    this.#reading.keys.push(key);
    return this.#reading.values;
  }

  #get(keys: string[] | null): Promise<Record<string, unknown>> {
    return this.area.get(keys).catch((error: Error) => {
      this.problem = error.message;
      for (const key of keys ?? []) this.#unread.add(key);
      return {};
    });
  }
}
