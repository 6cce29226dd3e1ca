import { createStore, delMany, get, getMany, setMany, type UseStore } from 'idb-keyval';
import * as v from 'valibot';
import { decode, encode, type Format } from '../storage/store';

const entrySchema = v.object({ number: v.number(), at: v.number(), trigger: v.string(), totalBytes: v.number() });
export type SeriesEntry = v.InferOutput<typeof entrySchema>;

const indexSchema = v.object({ lastNumber: v.number(), entries: v.array(entrySchema) });
const INDEX: Format<v.InferOutput<typeof indexSchema>> = { version: 1, schema: indexSchema };
const TRACE: Format<object[]> = { version: 1, schema: v.array(v.looseObject({})) };
const MOST_PROFILES = 100;

const traceKey = (number: number) => `trace:${number}`;
const keysOf = (entries: SeriesEntry[]) => entries.flatMap(({ number }) => [number, traceKey(number)]);

/** The recorded profiles, in IndexedDB: an index, and for each number gzipped pprof and a dump. The oldest make way. */
export class ProfileSeries {
  #opened: UseStore | undefined;
  #writing: Promise<unknown> = Promise.resolve();

  async list(): Promise<SeriesEntry[]> {
    return (await this.#index()).entries;
  }

  read(number: number): Promise<Uint8Array | undefined> {
    return get(number, this.#store);
  }

  /** The events of every dump, oldest first. A profile of release 0.2.0 or earlier has none. */
  async traceEvents(): Promise<object[]> {
    const keys = (await this.list()).map(({ number }) => traceKey(number));
    return (await getMany(keys, this.#store)).flatMap((stored) => decode(TRACE, stored) ?? []);
  }

  add(details: Omit<SeriesEntry, 'number'>, pprof: Uint8Array, traceEvents: object[]): Promise<SeriesEntry> {
    return this.#inTurn(async () => {
      const { lastNumber, entries } = await this.#index();
      const entry = { ...details, number: lastNumber + 1 };
      const all = [...entries, entry];
      await delMany(keysOf(all.slice(0, -MOST_PROFILES)), this.#store);
      const index = encode(INDEX, { lastNumber: entry.number, entries: all.slice(-MOST_PROFILES) });
      await setMany(
        [
          ['index', index],
          [entry.number, pprof],
          [traceKey(entry.number), encode(TRACE, traceEvents)],
        ],
        this.#store,
      );
      return entry;
    });
  }

  /** Numbers are never used again. */
  clear(): Promise<void> {
    return this.#inTurn(async () => {
      const { lastNumber, entries } = await this.#index();
      await delMany(keysOf(entries), this.#store);
      await setMany([['index', encode(INDEX, { lastNumber, entries: [] })]], this.#store);
    });
  }

  get #store(): UseStore {
    this.#opened ??= createStore('profiles', 'series');
    return this.#opened;
  }

  async #index() {
    return decode(INDEX, await get('index', this.#store)) ?? { lastNumber: 0, entries: [] };
  }

  #inTurn<T>(write: () => Promise<T>): Promise<T> {
    const result = this.#writing.then(write);
    this.#writing = result.catch(() => undefined);
    return result;
  }
}
