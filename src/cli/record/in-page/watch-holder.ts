import type { Entry, Ledger } from './ledger';

export interface HolderWatch {
  /** `elements` is an element's children, and `list` a chain of objects that starts at a property. */
  shape: 'collection' | 'elements' | 'list';
  /** The properties that lead from the watched object to what grows. Empty if it grows itself. */
  keys: string[];
  /** For `elements`, the selector of those that pile up. */
  selector?: string;
}

type Holder = Record<PropertyKey, unknown>;

/** Notes the calls that add to this object, or to what it holds. */
export function watchHolder(this: Holder, ledger: Ledger, { shape, keys, selector = '*' }: HolderWatch): void {
  const isObject = (value: unknown): value is Holder => Object(value) === value;
  const isKeyed = (value: unknown): value is Map<unknown, unknown> =>
    /^\[object (Map|Set)]$/.test(Object.prototype.toString.call(value));
  const ownValue = (owner: unknown, key: PropertyKey) =>
    isObject(owner) ? Reflect.getOwnPropertyDescriptor(owner, key)?.value : undefined;

  /** An object's prototype sees the calls of its methods, and every assignment to a new key or index. */
  function intercept(
    holder: Holder,
    methods: RegExp,
    around: (name: string, values: unknown[], act: () => unknown) => unknown,
  ) {
    const prototype = Reflect.getPrototypeOf(holder);
    let isBusy = false;
    function once(name: string, values: unknown[], act: () => unknown) {
      if (isBusy || !ledger.isOpen()) return act();
      isBusy = true;
      try {
        return around(name, values, act);
      } finally {
        isBusy = false;
      }
    }
    // Libraries tell a plain object by its having one prototype, and any other by `instanceof`.
    const isPlain = prototype && !Reflect.getPrototypeOf(prototype);
    const proxy = new Proxy(isPlain ? prototype : Object.create(prototype), {
      get(target, name, receiver) {
        const value = Reflect.get(target, name, receiver);
        const isHooked = ledger.isOpen() && typeof name === 'string' && methods.test(name);
        if (!isHooked || typeof value !== 'function') return value;
        return function (this: unknown, ...values: unknown[]) {
          return once(name, values, () => Reflect.apply(value, this, values));
        };
      },
      set: (target, key, value, receiver) =>
        once('=', [key, value], () => Reflect.set(target, key, value, receiver)) as boolean,
    });
    if (Reflect.setPrototypeOf(holder, proxy)) ledger.onEnd(() => Reflect.setPrototypeOf(holder, prototype));
  }

  /** Calls `onSet` after each assignment to a property that the object has. */
  function watchProperty(owner: Holder, key: PropertyKey, onSet: (value: unknown) => void): void {
    const plain = Reflect.getOwnPropertyDescriptor(owner, key);
    if (!plain?.writable) return;
    let { value } = plain;
    const get = () => value;
    function set(next: unknown): void {
      value = next;
      if (ledger.isOpen()) ledger.safely(() => onSet(next));
    }
    if (Reflect.defineProperty(owner, key, { get, set })) restoreAtEnd(new WeakRef(owner), key, new WeakRef(get));
  }

  /** Weakly, or a link that has left its chain would seem to be kept. */
  function restoreAtEnd(watched: WeakRef<Holder>, key: PropertyKey, getter: WeakRef<() => unknown>): void {
    ledger.onEnd(() => {
      const [owner, get] = [watched.deref(), getter.deref()];
      if (owner && get && Reflect.getOwnPropertyDescriptor(owner, key)?.get === get)
        Reflect.defineProperty(owner, key, { value: get(), writable: true });
    });
  }

  /** An entry must not be what keeps its object alive. */
  function entryFor(item: unknown, isKept: (item: unknown) => boolean): Entry {
    if (!isObject(item)) return { label: '', isKept: () => isKept(item) };
    const reference = new WeakRef(item);
    return { label: '', isKept: () => reference.deref() !== undefined && isKept(reference.deref()) };
  }

  function watchElements(parent: Holder & Element): void {
    const observer = new MutationObserver(() => {});
    observer.observe(parent, { childList: true });
    ledger.onEnd(() => observer.disconnect());
    const isPiled = (node: unknown) => (node as Element).parentNode === parent && (node as Element).matches?.(selector);
    intercept(parent, /^(append|prepend|insert|replace|moveBefore)/, (_name, _values, act) => {
      observer.takeRecords();
      const result = act();
      const changes = observer.takeRecords();
      const moved = new Set(changes.flatMap(({ removedNodes }) => [...removedNodes]));
      const added = changes.flatMap(({ addedNodes }) => [...addedNodes]).filter((node) => !moved.has(node));
      ledger.add(added.map((node) => entryFor(node, isPiled)));
      return result;
    });
  }

  /** A link is new if it has not been seen in the chain. One that is taken out again is soon collected. */
  function watchList(owner: Holder): void {
    const first = ownValue(owner, keys[0] ?? '');
    if (!isObject(first)) return;
    const isLink = (value: unknown): value is Holder =>
      isObject(value) && ledger.safely(() => Reflect.getPrototypeOf(value)) === Reflect.getPrototypeOf(first);
    const links = new Set([first, owner].filter(isLink));
    const linkKeys = new Set<PropertyKey>();
    for (const link of links)
      for (const key of links.size < 1e5 ? Reflect.ownKeys(link) : []) {
        if (!isLink(ownValue(link, key))) continue;
        links.add(ownValue(link, key) as Holder);
        linkKeys.add(key);
      }
    const known = new WeakSet(links);
    function onSet(link: unknown): void {
      if (!isLink(link) || known.has(link)) return;
      known.add(link);
      ledger.add([entryFor(link, () => true)]);
      watchEnds(link);
    }
    function watchEnds(link: Holder): void {
      for (const key of linkKeys) if (!ownValue(link, key)) watchProperty(link, key, onSet);
    }
    links.forEach(watchEnds);
    links.clear();
    for (const key of Reflect.ownKeys(owner).filter((key) => isLink(ownValue(owner, key))))
      watchProperty(owner, key, onSet);
  }

  function watchCollection(start: Holder): void {
    const current = () => keys.reduce<unknown>((owner, key) => (isObject(owner) ? owner[key] : undefined), start);
    const itemsOf = (holder: unknown): unknown[] =>
      Array.isArray(holder)
        ? holder
        : isKeyed(holder)
          ? [...holder.keys()]
          : isObject(holder)
            ? Object.keys(holder)
            : [];
    const has = (holder: unknown, item: unknown) =>
      Array.isArray(holder)
        ? holder.lastIndexOf(item) >= 0
        : isKeyed(holder)
          ? holder.has(item)
          : isObject(holder) && Object.hasOwn(holder, item as string);
    const note = (items: unknown[]) => ledger.add(items.map((item) => entryFor(item, (kept) => has(current(), kept))));

    function addedBy(holder: Holder, name: string, values: unknown[]): unknown[] {
      if (!Array.isArray(holder))
        return isKeyed(holder) === (name === '=') || has(holder, values[0]) ? [] : [values[0]];
      return name === '=' ? values.slice(1) : values.slice(name === 'splice' ? 2 : 0);
    }
    const watched = new WeakSet();
    function watchAdditions(holder: unknown): void {
      if (!isObject(holder) || watched.has(holder)) return;
      watched.add(holder);
      const methods = Array.isArray(holder) ? /^(push|unshift|splice)$/ : isKeyed(holder) ? /^(set|add)$/ : /^$/;
      intercept(holder, methods, (name, values, act) => {
        ledger.safely(() => note(addedBy(holder, name, values)));
        return act();
      });
    }

    let latest = current();
    watchAdditions(latest);
    if (keys[0] === undefined) {
      const sizeOf = () => (Array.isArray(start) ? start.length : isKeyed(start) ? start.size : Number.NaN);
      const before = sizeOf();
      if (!Number.isNaN(before)) ledger.gained = () => sizeOf() - before;
      return;
    }
    // It grows by being replaced with a longer copy.
    watchProperty(start, keys[0], () => {
      const [before, after] = [latest, current()];
      latest = after;
      watchAdditions(after);
      if (typeof before === 'string' && typeof after === 'string') {
        if (after.length > before.length) ledger.add([{ label: '', isKept: () => true }]);
        return;
      }
      const old = new Set(itemsOf(before));
      note(itemsOf(after).filter((item) => !old.has(item)));
    });
  }

  if (shape === 'elements') watchElements(this as Holder & Element);
  else if (shape === 'list') watchList(this);
  else watchCollection(this);
}
