import type { Ledger } from './ledger';

export interface CallerWatch {
  events: string[];
  /** Of observers, sockets and workers. */
  classes: string[];
  hasTimers: boolean;
}

type Call = (...values: unknown[]) => unknown;

/** Notes the calls that give the browser something to keep: listeners, timers, observers, sockets and workers. */
export function watchCallers(ledger: Ledger, { events, classes, hasTimers }: CallerWatch): void {
  const scope = globalThis as unknown as Record<string, { prototype: object } | undefined>;
  const weakly = (value: unknown) => (Object(value) === value ? new WeakRef(value as object) : undefined);

  function hook(start: object | undefined, name: string, handler: ProxyHandler<Call>): void {
    let owner = start ?? null;
    while (owner && !Object.hasOwn(owner, name)) owner = Reflect.getPrototypeOf(owner);
    const original = owner && Reflect.get(owner, name);
    if (!owner || typeof original !== 'function') return;
    const proxy = new Proxy(original, handler);
    Reflect.set(owner, name, proxy);
    ledger.onEnd(() => Reflect.get(owner, name) === proxy && Reflect.set(owner, name, original));
  }
  const before = (owner: object | undefined, name: string, onCall: (target: object, ...values: unknown[]) => void) =>
    hook(owner, name, {
      apply(original, target, values) {
        ledger.safely(() => onCall(target ?? globalThis, ...values));
        return Reflect.apply(original, target, values);
      },
    });

  function watchListeners(): void {
    type Listening = { isOn: boolean; isRepeated: boolean; caller: string | undefined };
    /** By target, by callback, and by type and phase. */
    const added = new WeakMap<object, WeakMap<object, Map<string, Listening>>>();
    const keyOf = (type: unknown, options: unknown) =>
      `${String(type)} ${options === true || Boolean((options as AddEventListenerOptions | null)?.capture)}`;
    const keysFor = (target?: object, callback?: unknown) => added.get(target as object)?.get(callback as object);

    function noteAdded(target: object, type: unknown, listener: unknown, options?: unknown): void {
      const [owner, callback] = [weakly(target), weakly(listener)];
      if (!events.includes(type as string) || !owner || !callback) return;
      const key = keyOf(type, options);
      const keys = keysFor(target, listener) ?? new Map<string, Listening>();
      const earlier = keys.get(key);
      // The hooks' own frames have no address.
      const caller = /\w:\/\/.*/.exec(String(new Error().stack))?.[0];
      // The browser adds the same listener only once, so a call that is repeated leaks nothing.
      if (earlier?.isOn) earlier.isRepeated = true;
      // Code that takes its listener off for a moment has it for whoever asked first.
      else if (earlier && earlier.caller === caller) earlier.isOn = true;
      if (earlier?.isOn || !ledger.isOpen()) return;
      const listening = { isOn: true, isRepeated: false, caller };
      added.set(target, (added.get(target) ?? new WeakMap()).set(listener as object, keys.set(key, listening)));
      const signal = weakly((options as AddEventListenerOptions | null)?.signal) as WeakRef<AbortSignal> | undefined;
      signal?.deref()?.addEventListener('abort', () => Object.assign(listening, { isOn: false }));
      const isKept = () => listening.isOn && !listening.isRepeated && Boolean(owner.deref() && callback.deref());
      ledger.add([{ label: type as string, callback, isKept }]);
    }
    function noteRemoved(target: object, type: unknown, listener: unknown, options?: unknown): void {
      const listening = keysFor(target, listener)?.get(keyOf(type, options));
      if (listening) listening.isOn = false;
    }

    before(EventTarget.prototype, 'addEventListener', noteAdded);
    before(EventTarget.prototype, 'removeEventListener', noteRemoved);
    const queries = scope.MediaQueryList?.prototype;
    before(queries, 'addListener', (query, listener) => noteAdded(query, 'change', listener));
    before(queries, 'removeListener', (query, listener) => noteRemoved(query, 'change', listener));
  }

  /** A timeout that sets the next one is a loop, and belongs to the call that set the first. */
  function watchTimers(): void {
    type Loop = { pending: number; callbacks: WeakSet<object> };
    const loops = new Map<string, Loop>();
    let running: Loop | undefined;
    function forget(key: string): void {
      const loop = loops.get(key);
      if (loop) loop.pending--;
      loops.delete(key);
    }
    for (const [start, stops] of [
      ['setInterval', 'clearInterval'],
      ['setTimeout', 'clearTimeout'],
      ['requestAnimationFrame', 'cancelAnimationFrame'],
      ['requestIdleCallback', 'cancelIdleCallback'],
    ] as const) {
      // Timeouts and intervals are numbered together.
      const keyOf = (id: unknown) => `${start.startsWith('set') ? '' : start} ${Number(id)}`;
      before(globalThis, stops, (_, id) => forget(keyOf(id)));
      hook(globalThis, start, {
        apply(original, target, [callback, ...rest]) {
          if (typeof callback !== 'function') return Reflect.apply(original, target, [callback, ...rest]);
          const loop = (start !== 'setInterval' && running) || { pending: 0, callbacks: new WeakSet() };
          if (!loop.callbacks.has(callback))
            ledger.add([{ label: start, callback: weakly(callback), isKept: () => loop.pending > 0 }]);
          loop.callbacks.add(callback);
          function run(this: unknown, ...values: unknown[]) {
            if (start !== 'setInterval') forget(keyOf(id));
            running = start === 'setInterval' ? undefined : loop;
            try {
              return Reflect.apply(callback, this, values);
            } finally {
              running = undefined;
            }
          }
          const id: unknown = Reflect.apply(original, target, [run, ...rest]);
          loop.pending++;
          loops.set(keyOf(id), loop);
          return id;
        },
      });
    }
  }

  function watchClass(name: string): void {
    const stopped = new WeakSet<object>();
    const prototype = scope[name]?.prototype;
    for (const method of ['disconnect', 'close', 'terminate']) before(prototype, method, (made) => stopped.add(made));
    before(prototype, 'observe', (made) => stopped.delete(made));
    hook(globalThis, name, {
      construct(original, values, subclass) {
        const made = new WeakRef<object>(Reflect.construct(original, values, subclass));
        const isKept = () => made.deref() !== undefined && !stopped.has(made.deref() as object);
        ledger.add([{ label: name, callback: weakly(values[0]), isKept }]);
        return made.deref() as object;
      },
    });
  }

  if (events.length > 0) watchListeners();
  if (hasTimers) watchTimers();
  classes.forEach(watchClass);
}
