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

const textsIn = (value: unknown): string[] =>
  value instanceof Map
    ? [...(value as Key).values()].flatMap((entry) => textsIn(entry.value))
    : [value].flat().filter((text) => typeof text === 'string');

const namesIn = (path: string) => path.split('\\').filter(Boolean);

/** A Windows registry that starts empty, for files and scripts to be applied to. */
export class WindowsRegistry {
  readonly #root: Key = new Map();
  readonly #everSet = new Set<string>();

  addKey(path: string): Key {
    return namesIn(path).reduce(subkey, this.#root);
  }

  set(path: string, name: string, value: unknown): void {
    this.addKey(path).set(name.toLowerCase(), { name, value });
    for (const text of textsIn(value)) this.#everSet.add(text);
  }

  /** Without a name, it deletes the whole key. */
  delete(path: string, name?: string): void {
    const names = [...namesIn(path), ...(name === undefined ? [] : [name])];
    names
      .slice(0, -1)
      .reduce(subkey, this.#root)
      .delete(`${names.at(-1)}`.toLowerCase());
  }

  /** The texts that were set, and have since been deleted or replaced. */
  displaced(): string[] {
    const present = new Set(textsIn(this.#root));
    return [...this.#everSet].filter((text) => text && !present.has(text));
  }

  /** Its keys and values, as nested objects. */
  contents(): Values {
    return asValues(this.#root);
  }
}
