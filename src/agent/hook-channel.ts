// The scripts live in different worlds and ask each other through events on `performance`: all see it, nothing bubbles
// from it, and `document.open()` leaves its listeners alone. Injected functions repeat these names.
// The page can forge an answer, which misleads Headroom about that page alone.
import type { Answers } from './messages';

export const CHANGED = 'headroom-changed';
/** `document.open()` has dropped the window's listeners. */
export const REOPENED = 'headroom-reopened';
/** Focus has gone into a subframe. */
export const ENTERED = 'headroom-entered';
export const REPLAY = 'headroom-replay';

export const signal = (type: string, detail?: string) => performance.dispatchEvent(new CustomEvent(type, { detail }));

/** Undefined if nothing in this frame answers. */
export function ask<Question extends keyof Answers>(question: Question): Answers[Question] | undefined {
  let answer: Answers[Question] | undefined;
  const receive = (event: Event) => {
    try {
      answer = JSON.parse((event as CustomEvent).detail);
    } catch {}
  };
  performance.addEventListener(`headroom!${question}`, receive);
  signal(`headroom?${question}`);
  performance.removeEventListener(`headroom!${question}`, receive);
  return answer;
}

export function answer<Question extends keyof Answers>(
  question: Question,
  find: () => Answers[Question] | undefined,
): void {
  performance.addEventListener(`headroom?${question}`, () => {
    const found = find();
    if (found) signal(`headroom!${question}`, JSON.stringify(found));
  });
}

/** The names whose values are truthy. */
export const namesThatHold = <Name extends string>(holds: Partial<Record<Name, unknown>>) =>
  (Object.keys(holds) as Name[]).filter((name) => holds[name]);
