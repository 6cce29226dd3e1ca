const listeners: [string, EventListener][] = [];
const stopped = new AbortController();

const attach = ([type, listener]: [string, EventListener]) =>
  addEventListener(type, listener, { capture: true, passive: true, signal: stopped.signal });

// `document.open()` drops the window's listeners, and shows itself as a new root element.
const reopenings = new MutationObserver(() => listeners.forEach(attach));

/** Hears real events of these space-separated types before the page does. */
export function listen<E extends Event>(types: string, handler: (event: E) => unknown): void {
  reopenings.observe(document, { childList: true });
  for (const type of types.split(' ')) {
    const entry: [string, EventListener] = [type, (event) => void (event.isTrusted && handler(event as E))];
    listeners.push(entry);
    attach(entry);
  }
}

export function stopListening(): void {
  stopped.abort();
  reopenings.disconnect();
}

export const targetOf = (event: Event) => event.composedPath()[0] as HTMLInputElement;

export const isPrintable = (event: KeyboardEvent) => /^\S$/u.test(event.key) && !event.ctrlKey && !event.metaKey;
