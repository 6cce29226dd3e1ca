// These run in the recorded page. The browser is given their source text, so they use nothing from outside themselves.

export interface Additions {
  /** Undefined for what has no length, such as an element or a plain object. */
  gained: number | undefined;
  stack: string | undefined;
}

/** Notes who next adds to this collection or element. The function that it returns says, and takes the hooks off. */
export function watchAdditions(this: Record<string, unknown>): () => Additions {
  const METHODS = ['push', 'unshift', 'splice', 'set', 'add', 'append', 'appendChild', 'prepend', 'insertBefore'];
  const sizeOf = () => {
    const kind = Object.prototype.toString.call(this);
    return Array.isArray(this) ? this.length : /^\[object (Map|Set)]$/.test(kind) ? Number(this.size) : undefined;
  };
  const before = sizeOf();
  const callers = new Map<string, number>();
  const hooked = METHODS.filter((name) => !Object.hasOwn(this, name) && typeof this[name] === 'function');
  for (const name of hooked) {
    const original = this[name] as (...values: unknown[]) => unknown;
    function hook(this: unknown, ...values: unknown[]) {
      const stack = name === 'splice' && values.length < 3 ? undefined : new Error().stack;
      if (typeof stack === 'string' && callers.size < 100) callers.set(stack, (callers.get(stack) ?? 0) + 1);
      return Reflect.apply(original, this, values);
    }
    Reflect.defineProperty(this, name, { value: hook, configurable: true, writable: true });
  }
  return () => {
    for (const name of hooked) Reflect.deleteProperty(this, name);
    const after = sizeOf();
    const [stack] = [...callers].sort((a, b) => b[1] - a[1])[0] ?? [];
    return { gained: before === undefined || after === undefined ? undefined : after - before, stack };
  };
}

/** How many elements of each sort there are in each sort of parent, by a selector such as `ul.feed > li`. */
export function countElements(): [selector: string, count: number][] {
  const sortOf = (element: Element | null) => {
    const [firstClass = ''] = element?.getAttribute('class')?.trim().split(/\s/) ?? [];
    return `${element?.localName}${/^[a-z_][a-z_-]*$/i.test(firstClass) ? `.${firstClass}` : ''}`;
  };
  const counts = new Map<string, number>();
  for (const element of document.querySelectorAll(':root *')) {
    const selector = `${sortOf(element.parentElement)} > ${sortOf(element)}`;
    counts.set(selector, (counts.get(selector) ?? 0) + 1);
  }
  return [...counts];
}

export function sumOfMemories(this: WebAssembly.Memory[]): number {
  return this.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);
}
