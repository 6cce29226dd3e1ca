/** A storage area that, like Chrome's, holds JSON. */
export function memoryStorage(items = {}) {
  const copy = (value) => JSON.parse(JSON.stringify(value));
  return {
    items,
    get: async (keys) => copy(keys ? Object.fromEntries(keys.map((key) => [key, items[key]])) : items),
    set: async (values) => void Object.assign(items, copy(values)),
    async remove(keys) {
      for (const key of keys) delete items[key];
    },
  };
}
