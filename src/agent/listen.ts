import { addListener, onSignal, quietly, removeListener } from './channel';

const handlers: Record<string, ((event: never) => void)[]> = {};
const { keys } = Object;

/** A handler that is added during an event hears that event too, so nothing misses the input that started it. */
function deliver(event: Event): void {
  if (event.isTrusted) for (const handler of handlers[event.type] ?? []) handler(event as never);
}

onSignal('reopened', () => {
  for (const type of keys(handlers)) addListener(window, type, deliver);
});

/** Hears real events of these space-separated types. If the type was listened for at load, that is before the page. */
export function listen<E extends Event>(types: string, handler: (event: E) => unknown): void {
  for (const type of types.split(' ')) {
    if (!handlers[type]) addListener(window, type, deliver);
    handlers[type] ??= [];
    handlers[type].push(quietly(handler));
  }
}

export function stopListening(): void {
  for (const type of keys(handlers)) {
    removeListener(window, type, deliver);
    delete handlers[type];
  }
}

/** Any of these means that the user is using the page, and not only reading it. */
export const USE_EVENTS = 'pointerdown keydown beforeinput compositionstart input paste cut drop';

/** A hand that clicks moves less than this many pixels. */
const SHORTEST_DRAG = 8;

export const isDrag = (from: Pick<PointerEvent, 'clientX' | 'clientY'>, to: PointerEvent, shortest = SHORTEST_DRAG) =>
  (to.clientX - from.clientX) ** 2 + (to.clientY - from.clientY) ** 2 > shortest ** 2;

/** Whether this script has come after the page's own. */
export const hasPageStarted = () => document.querySelector('script,body>*') !== null;

export function once(action: () => void): () => void {
  let done = false;
  return () => {
    if (done) return;
    done = true;
    action();
  };
}

export const targetOf = (event: Event) => event.composedPath()[0] as HTMLInputElement;

export const isPrintable = (event: KeyboardEvent) =>
  /^.$/u.test(event.key) && !event.metaKey && (!event.ctrlKey || event.altKey);

/** A background video. Chrome pauses these by itself in a hidden tab. */
export const isDecoration = ({ muted, controls, loop, autoplay }: HTMLMediaElement) =>
  muted && !controls && (loop || autoplay);

export const fileNames = (files: Iterable<{ name: string }> | null | undefined) =>
  [...(files ?? [])].map(({ name }) => name);
