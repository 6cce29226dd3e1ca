import { createStore, delMany, get, getMany, setMany, type UseStore } from 'idb-keyval';
import * as v from 'valibot';
import { decode, encode, type Format } from '../storage/store';
import { takeTurns } from '../time/turns';

const entrySchema = v.object({ number: v.number(), at: v.number(), trigger: v.string(), totalBytes: v.number() });
export type SeriesEntry = v.InferOutput<typeof entrySchema>;

const indexSchema = v.object({ lastNumber: v.number(), entries: v.array(entrySchema) });
type Index = v.InferOutput<typeof indexSchema>;
const INDEX: Format<Index> = { version: 2, schema: indexSchema };
/** The profiles of this version have yet to be cleaned. */
const EARLIER_INDEX: Format<Index> = { version: 1, schema: indexSchema };
const TRACE: Format<object[]> = { version: 1, schema: v.array(v.looseObject({})) };
const MOST_PROFILES = 100;

export interface StoredProfile {
  at: number;
  pprof: Uint8Array;
  traceEvents: object[];
}

const traceKey = (number: number) => `trace:${number}`;
const keysOf = (entries: SeriesEntry[]) => entries.flatMap(({ number }) => [number, traceKey(number)]);

/** The recorded profiles, in IndexedDB: an index, and for each number gzipped pprof and a dump. The oldest make way. */
export class ProfileSeries {
  #opened: UseStore | undefined;
  readonly #inTurn = takeTurns();
  #upgrading: Promise<void> | undefined;

  constructor(private readonly cleanEarlier: (profile: StoredProfile) => Promise<StoredProfile>) {}

  /** Cleans what an earlier release stored. Nothing is read or written before that is done. */
  upgrade(): Promise<void> {
    this.#upgrading ??= this.#cleanAll().catch((error) => {
      this.#upgrading = undefined;
      throw error;
    });
    return this.#upgrading;
  }

  async #cleanAll(): Promise<void> {
    const index = decode(EARLIER_INDEX, await get('index', this.#store));
    if (!index) return;
    const [entries, values]: [SeriesEntry[], [IDBValidKey, unknown][]] = [[], []];
    for (const entry of index.entries) {
      const [pprof, trace] = await getMany(keysOf([entry]), this.#store);
      const stored = { at: entry.at, pprof, traceEvents: decode(TRACE, trace) ?? [] };
      // One that cannot be read cannot be cleaned, or opened.
      const clean = await this.cleanEarlier(stored).catch(() => undefined);
      if (!clean) await delMany(keysOf([entry]), this.#store);
      if (!clean) continue;
      entries.push(entry);
      values.push([entry.number, clean.pprof], [traceKey(entry.number), encode(TRACE, clean.traceEvents)]);
    }
    await setMany([...values, ['index', encode(INDEX, { ...index, entries })]], this.#store);
  }

  async list(): Promise<SeriesEntry[]> {
    return (await this.#index()).entries;
  }

  async read(number: number): Promise<Uint8Array | undefined> {
    await this.upgrade();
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
    await this.upgrade();
    return decode(INDEX, await get('index', this.#store)) ?? { lastNumber: 0, entries: [] };
  }
}
