/** Numbers strings in the order in which they are first seen. */
export function interner(): { keys: string[]; indexOf(key: string): number } {
  const indices = new Map<string, number>();
  const keys: string[] = [];
  return { keys, indexOf: (key) => indices.get(key) ?? (indices.set(key, keys.push(key) - 1).get(key) as number) };
}
