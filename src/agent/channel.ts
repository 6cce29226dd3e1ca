// The two worlds of a frame talk through events on `performance`: both see it, nothing bubbles from it, and
// `document.open()` leaves its listeners alone. The probe repeats these names. A page can forge an event, which misleads
// Headroom about that page alone.
import type { Answers, Signals } from './protocol';

// Taken now, because the page may replace any of them later.
const { performance: bus, CustomEvent: Message } = globalThis;
const { addEventListener: add, removeEventListener: remove, dispatchEvent: dispatch } = EventTarget.prototype;
const { apply } = Reflect;

export function addListener(target: EventTarget, type: string, listener: (event: never) => unknown): void {
  apply(add, target, [type, listener, { capture: true, passive: true }]);
}

export function removeListener(target: EventTarget, type: string, listener: (event: never) => unknown): void {
  apply(remove, target, [type, listener, true]);
}

/** The other world receives a copy of `detail`. */
export function post(target: EventTarget, type: string, detail: unknown): void {
  apply(dispatch, target, [new Message(type, { detail, composed: true })]);
}

/** What a listener throws would be reported as the page's own error. */
export function quietly<Args extends unknown[]>(action: (...args: Args) => unknown): (...args: Args) => void {
  return (...args) => {
    try {
      action(...args);
    } catch {}
  };
}

export function signal<Name extends keyof Signals>(name: Name, detail: Signals[Name], to: EventTarget = bus): void {
  post(to, `headroom:${name}`, detail);
}

export function onSignal<Name extends keyof Signals>(name: Name, handler: (detail: Signals[Name]) => unknown): void {
  addListener(
    bus,
    `headroom:${name}`,
    quietly((event: CustomEvent) => handler(event.detail)),
  );
}

/** The last answer given, or undefined if nothing in this frame answers. */
export function ask<Question extends keyof Answers>(question: Question): Answers[Question] | undefined {
  let found: Answers[Question] | undefined;
  const receive = (event: CustomEvent) => {
    found = event.detail;
  };
  addListener(bus, `headroom:${question}!`, receive);
  post(bus, `headroom:${question}?`, null);
  removeListener(bus, `headroom:${question}!`, receive);
  return found;
}

export function answer<Question extends keyof Answers>(
  question: Question,
  find: () => Answers[Question] | undefined,
): void {
  const reply = quietly(() => {
    const found = find();
    if (found !== undefined) post(bus, `headroom:${question}!`, found);
  });
  addListener(bus, `headroom:${question}?`, reply);
}
