import { REOPENED } from './hook-channel';

const listeners: [string, EventListener][] = [];
const OPTIONS = { capture: true, passive: true };

performance.addEventListener(REOPENED, () => {
  for (const [type, listener] of listeners) addEventListener(type, listener, OPTIONS);
});

/** Hears real events of these space-separated types before the page does. */
export function listen<E extends Event>(types: string, handler: (event: E) => unknown): void {
  const listener = (event: Event) => void (event.isTrusted && handler(event as E));
  for (const type of types.split(' ')) {
    listeners.push([type, listener]);
    addEventListener(type, listener, OPTIONS);
  }
}

export function stopListening(): void {
  for (const [type, listener] of listeners.splice(0)) removeEventListener(type, listener, OPTIONS);
}

/** Chrome builds an interface when it is first touched, so hooks that only matter after real input wait for it. */
export function onFirstInput(hookIt: () => void): void {
  let isHooked = false;
  listen('pointerdown keydown beforeinput input drop', () => {
    if (!isHooked) hookIt();
    isHooked = true;
  });
}

export const targetOf = (event: Event) => event.composedPath()[0] as HTMLInputElement;

export const isPrintable = (event: KeyboardEvent) => /^\S$/u.test(event.key) && !event.ctrlKey && !event.metaKey;
