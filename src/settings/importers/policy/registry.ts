import type { Values } from '../peer-values';

/** By lower-case name, as the registry ignores case. */
type Key = Map<string, { name: string; value: unknown }>;

function subkey(parent: Key, name: string): Key {
  const existing = parent.get(name.toLowerCase())?.value;
  if (existing instanceof Map) return existing;
  const key: Key = new Map();
  parent.set(name.toLowerCase(), { name, value: key });
  return key;
}

const asValues = (key: Key): Values =>
  Object.fromEntries(
    [...key.values()].map(({ name, value }) => [name, value instanceof Map ? asValues(value) : value]),
  );

const namesIn = (path: string) => path.split('\\').filter(Boolean);

/** A Windows registry that starts empty, for files and scripts to be applied to. */
export class Registry {
  readonly #root: Key = new Map();

  addKey(path: string): Key {
    return namesIn(path).reduce(subkey, this.#root);
  }

  set(path: string, name: string, value: unknown): void {
    this.addKey(path).set(name.toLowerCase(), { name, value });
  }

  /** Without a name, it deletes the whole key. */
  delete(path: string, name?: string): void {
    const names = [...namesIn(path), ...(name === undefined ? [] : [name])];
    names
      .slice(0, -1)
      .reduce(subkey, this.#root)
      .delete(`${names.at(-1)}`.toLowerCase());
  }

  /** Its keys and values, as nested objects. */
  contents(): Values {
    return asValues(this.#root);
  }
}
