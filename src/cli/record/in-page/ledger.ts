// What is in this folder runs in the recorded page. The browser is given each function's source text, so a function
// uses nothing from outside itself.

/** Something that the page added or registered while it was watched. */
export interface Entry {
  /** An event's type or a class's name. Empty for what was added to a collection. */
  label: string;
  /** Whether it is still there. */
  isKept(): boolean;
  callback?: WeakRef<object>;
}

/** Entries that are alike and still there. */
export interface Kept {
  /** The name under which the page paused to show its stack. Empty if it had paused too often by then. */
  stack: string;
  flow: string;
  label: string;
  count: number;
  /** For `callbackOf`. */
  index: number;
}

export type Ledger = ReturnType<typeof createLedger>;

/** Notes who adds what. `pause` stops in the debugger, which alone knows the calls that came before an `await`. */
export function createLedger(pause: (this: string) => void, name: string) {
  const MOST_ENTRIES = 5000;
  const MOST_PAUSES = 200;
  /** The same calls may have been started from different places. */
  const PAUSES_FOR_A_STACK = 4;
  const entries: (Entry & Pick<Kept, 'stack' | 'flow'>)[] = [];
  const pausesByStack = new Map<string, string[]>();
  const undos: (() => unknown)[] = [];
  let [flow, pauses, isOpen] = ['', 0, true];

  /** Any of the page's values may be a proxy that throws, and the page must never notice. */
  function safely<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch {
      return undefined;
    }
  }

  function currentStack(): string {
    const limit = Error.stackTraceLimit;
    Reflect.set(Error, 'stackTraceLimit', 60);
    const key = `${flow} ${new Error().stack}`;
    Reflect.set(Error, 'stackTraceLimit', limit);
    const made = pausesByStack.get(key) ?? [];
    if (made.length < PAUSES_FOR_A_STACK && pauses < MOST_PAUSES) {
      made.push(`${name} ${pauses++}`);
      pausesByStack.set(key, made);
      pause.call(made.at(-1) as string);
    }
    return made.at(-1) ?? '';
  }

  return {
    /** How much the collection has gained, where that can be told. */
    gained: (): number | undefined => undefined,
    isOpen: () => isOpen,
    safely,
    /** These came from one call. */
    add(added: Entry[]): void {
      if (!isOpen || added.length === 0 || entries.length >= MOST_ENTRIES) return;
      const stack = currentStack();
      for (const entry of added.slice(0, MOST_ENTRIES)) entries.push({ ...entry, stack, flow });
    },
    onEnd: (undo: () => unknown) => void undos.push(undo),
    enter(nextFlow: string): void {
      flow = nextFlow;
    },
    /** From now on it only follows what becomes of its entries. */
    close(): void {
      isOpen = false;
    },
    kept(): Kept[] {
      const groups = new Map<string, Kept>();
      entries.forEach(({ stack, flow, label, callback, isKept }, index) => {
        if (!safely(isKept)) return;
        const held = callback?.deref();
        const code = typeof held === 'function' && safely(() => held.name + Function.prototype.toString.call(held));
        const key = `${stack} ${flow} ${label} ${code}`;
        groups.set(key, { stack, flow, label, index, count: (groups.get(key)?.count ?? 0) + 1 });
      });
      return [...groups.values()];
    },
    callbackOf: (index: number) => entries[index]?.callback?.deref(),
    end(): void {
      isOpen = false;
      for (const undo of undos.splice(0).reverse()) safely(undo);
    },
  };
}
