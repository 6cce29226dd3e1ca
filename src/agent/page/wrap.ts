import { addListener, quietly, signal } from '../channel';

// Taken now, because the page may replace any of them later.
const { Proxy: Wrapper, WeakRef: Ref, WeakSet: Known, Navigator: NavigatorType } = globalThis;
const { apply, construct, defineProperty, getOwnPropertyDescriptor } = Reflect;
const { captureStackTrace, isError } = Error as unknown as {
  captureStackTrace(error: unknown, from: unknown): void;
  isError?(value: unknown): boolean;
};
const stackGetter = getOwnPropertyDescriptor(new Error(), 'stack')?.get;
const { then } = Promise.prototype;

type Native = (...args: unknown[]) => unknown;
type Owner = object | undefined;

export const changed = () => signal('changed', null);

/** Whether the browser made the error during the hooked call. One that the page's own code threw is left as it is. */
function isFromHook(error: unknown): boolean {
  const stack = isError?.(error) && getOwnPropertyDescriptor(error as Error, 'stack');
  return (
    Boolean(stack && stack.get === stackGetter) && /^[^\n]*\n[^\n]*chrome-extension:/.test(`${(error as Error).stack}`)
  );
}

const hideTrap = quietly((error: unknown, trap: unknown) => isFromHook(error) && captureStackTrace(error, trap));

/** The error's stack starts at the page's own call, as it would without the hook. Error reporters go by that. */
function rethrow(error: unknown, trap: unknown): never {
  hideTrap(error, trap);
  throw error;
}

/** A proxy keeps the name, length, statics and subclassing of the original, and needs no `eval`. */
function proxyOf(native: Native, after: (self: unknown, result: unknown, args: unknown[]) => unknown): Native {
  const traps: ProxyHandler<Native> = {
    apply(target, self, args) {
      try {
        return after(self, apply(target, self, args), args);
      } catch (error) {
        rethrow(error, traps.apply);
      }
    },
    construct(target, args, newTarget) {
      try {
        return after(undefined, construct(target, args, newTarget), args) as object;
      } catch (error) {
        rethrow(error, traps.construct);
      }
    },
  };
  return new Wrapper(native, traps);
}

function replace(owner: Owner, name: string, after: Parameters<typeof proxyOf>[1]): void {
  const methods = owner as Record<string, Native> | undefined;
  const native = methods?.[name];
  if (!native) return;
  const proxy = proxyOf(native, after);
  methods[name] = proxy;
  if (native.prototype?.constructor === native) native.prototype.constructor = proxy;
}

/** Calls `after` each time that a method or a constructor has returned. Nothing that it throws reaches the page. */
export function wrap<Self, Result = unknown, Args = unknown[]>(
  owner: Owner,
  name: string,
  after: (self: Self, result: Result, args: Args) => unknown,
): void {
  const observe = quietly(after);
  replace(owner, name, (self, result, args) => {
    observe(self as Self, result as Result, args as Args);
    return result;
  });
}

/** The page gets a promise that follows the native one, so a rejection that it ignores is still reported. */
export function wrapAsync<Self, Value = unknown>(
  owner: Owner,
  name: string,
  onResolved: (self: Self, value: Value) => unknown,
): void {
  const observe = quietly(onResolved);
  replace(owner, name, (self, promise) => {
    const passOn = (value: Value) => {
      observe(self as Self, value);
      return value;
    };
    try {
      return apply(then, promise, [passOn]);
    } catch {
      return promise;
    }
  });
}

/**
 * Chrome builds an interface when it is first touched, so hooking one that the page never uses costs every frame
 * memory. This waits for the page to reach for it, and then puts the browser's own getter back.
 */
export function onFirstUse(navigatorProperty: string, hookIt: (api: object) => void): void {
  const descriptor = getOwnPropertyDescriptor(NavigatorType.prototype, navigatorProperty);
  if (!descriptor?.get) return;
  let isHooked = false;
  const get = proxyOf(descriptor.get, (_, api) => {
    if (isHooked) return api;
    isHooked = true;
    if (getOwnPropertyDescriptor(NavigatorType.prototype, navigatorProperty)?.get === get)
      defineProperty(NavigatorType.prototype, navigatorProperty, descriptor);
    quietly(hookIt)(api as object);
    return api;
  });
  defineProperty(NavigatorType.prototype, navigatorProperty, { ...descriptor, get });
}

/** The prototype of a global that only some contexts have. */
export const prototypeOf = (name: string) =>
  (window as unknown as Record<string, { prototype: object } | undefined>)[name]?.prototype;

/** Objects that the page made, held weakly so that watching them keeps none alive. */
export function watched<T extends object>() {
  const known = new Known<T>();
  let refs: WeakRef<T>[] = [];
  const all = () => {
    refs = refs.filter((ref) => ref.deref());
    return refs.map((ref) => ref.deref() as T);
  };
  return {
    all,
    /** With `events`, it and each of those count as a change. */
    add(item: T, events?: string) {
      if (known.has(item)) return;
      known.add(item);
      if (refs.push(new Ref(item)) % 512 === 0) all();
      if (!events) return;
      for (const type of events.split(' ')) addListener(item as unknown as EventTarget, type, changed);
      changed();
    },
  };
}
