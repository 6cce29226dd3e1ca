import * as v from 'valibot';
import { writeToNode } from './attached-data';
import type { DataSlot, PageNode } from './nodes';

interface Declaration<Fields> {
  /** Its key in the page's stored record. */
  name: string;
  /** Raise it when a field changes its name or meaning. */
  version: number;
  /** Each turns the values of an earlier version into today's. What was stored under any other version is ignored. */
  migrations?: Record<number, (values: DataSlot['values']) => DataSlot['values']>;
  lasts: DataSlot['lasts'];
  /** Each is a `v.fallback`, whose value stands in for one that is missing or damaged. So a new field needs no version. */
  fields: Fields;
}

type Values<Fields extends v.ObjectEntries> = Readonly<v.InferOutput<v.ObjectSchema<Fields, undefined>>>;

/** State that one owner keeps about each page. It is stored with the page, and observers hear of it as `data`. */
export class PageData<Fields extends v.ObjectEntries> {
  readonly #schema: v.ObjectSchema<Fields, undefined>;
  readonly #initial: Values<Fields>;
  /** A slot that came from storage is checked once. */
  readonly #checked = new WeakMap<DataSlot, Values<Fields>>();

  constructor(private readonly declaration: Declaration<Fields>) {
    this.#schema = v.object(declaration.fields);
    this.#initial = v.parse(this.#schema, {});
  }

  get(page: Pick<PageNode, 'data'>): Values<Fields> {
    const slot = page.data[this.declaration.name];
    if (!slot) return this.#initial;
    const values = this.#checked.get(slot) ?? this.#read(slot);
    this.#checked.set(slot, values);
    return values;
  }

  #read({ version, values }: DataSlot): Values<Fields> {
    const { version: current, migrations } = this.declaration;
    return v.parse(this.#schema, version === current ? values : (migrations?.[version]?.(values) ?? {}));
  }

  set(page: PageNode, changes: Partial<Values<Fields>>): void {
    const { name, version, lasts } = this.declaration;
    const current = this.get(page);
    if (Object.entries(changes).every(([key, value]) => Object.is(current[key as keyof typeof current], value))) return;
    const values = { ...current, ...changes };
    const slot = { version, lasts, values };
    this.#checked.set(slot, values);
    writeToNode(page, { data: { ...page.data, [name]: slot } });
  }

  /** For an observer: whether this data is among what changed. */
  changed(page: PageNode, previous: Partial<PageNode>): boolean {
    const { name } = this.declaration;
    return previous.data !== undefined && previous.data[name] !== page.data[name];
  }
}
