import { CHANGED, signal } from './hook-channel';

export const changed = () => void signal(CHANGED);

/**
 * Calls `after` each time a function or constructor has returned. A proxy keeps the name, length, statics and
 * subclassing of the original and needs no `eval`. Nothing that `after` throws reaches the page.
 */
export function wrap<Self, Result = unknown, Args = unknown[]>(
  owner: object | undefined,
  name: string,
  after: (self: Self, result: Result, args: Args) => unknown,
): void {
  const methods = owner as Record<string, (...args: unknown[]) => unknown> | undefined;
  const native = methods?.[name];
  if (!native) return;
  const observe = <T>(self: unknown, result: T, args: unknown[]) => {
    try {
      after(self as Self, result as unknown as Result, args as Args);
    } catch {}
    return result;
  };
  const proxy = new Proxy(native, {
    apply: (target, self, args) => observe(self, Reflect.apply(target, self, args), args),
    construct(target, args, newTarget) {
      const instance = Reflect.construct(target, args, newTarget);
      return observe(instance, instance, args);
    },
  });
  methods[name] = proxy;
  if (native.prototype) native.prototype.constructor = proxy;
}

/**
 * Like `wrap`, for a function that returns a promise. `onCall` may return what to do when it settles. The page gets a
 * promise that follows the native one, so a rejection it ignores is still reported as unhandled.
 */
export function wrapAsync<Self, Value = unknown, Args = unknown[]>(
  owner: object | undefined,
  name: string,
  onCall: (self: Self, args: Args) => ((value?: Value) => unknown) | undefined,
): void {
  const methods = owner as Record<string, (...args: unknown[]) => Promise<Value>> | undefined;
  const native = methods?.[name];
  if (!native) return;
  methods[name] = new Proxy(native, {
    apply(target, self, args) {
      const promise: Promise<Value> = Reflect.apply(target, self, args);
      try {
        const onSettled = onCall(self, args as Args);
        if (!onSettled) return promise;
        promise.then(onSettled, () => onSettled()).then(changed, changed);
        return promise.then();
      } catch {
        return promise;
      }
    },
  });
}

/** Chrome builds an interface when it is first touched, so hooking one that the page never uses costs every frame memory. */
export function onFirstUse(navigatorProperty: string, hookIt: () => void): void {
  const descriptor = Object.getOwnPropertyDescriptor(Navigator.prototype, navigatorProperty);
  if (!descriptor) return;
  let used = false;
  wrap(descriptor, 'get', () => {
    if (!used) hookIt();
    used = true;
  });
  Object.defineProperty(Navigator.prototype, navigatorProperty, descriptor);
}

/** The prototype of a global that only some contexts have. */
export const prototypeOf = (name: string) =>
  (window as unknown as Record<string, { prototype: object }>)[name]?.prototype;

/** Objects that the page made, held weakly so that watching them keeps none alive. */
export function watched<T extends object>(announce = true) {
  const known = new WeakSet<T>();
  let refs: WeakRef<T>[] = [];
  const all = () => {
    refs = refs.filter((ref) => ref.deref());
    return refs.map((ref) => ref.deref() as T);
  };
  return {
    all,
    add(item: T, events = '') {
      if (known.has(item)) return;
      known.add(item);
      if (refs.push(new WeakRef(item)) % 512 === 0) all();
      for (const type of events.split(' ')) if (type) (item as unknown as EventTarget).addEventListener(type, changed);
      if (announce) changed();
    },
  };
}
