import type { Timers } from './clock';

/** The promise's value, or undefined if it takes longer than `ms`. */
export function withDeadline<T>(promise: Promise<T>, ms: number, timers: Timers): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    promise.then(resolve, reject).finally(timers.after(ms, () => resolve(undefined)));
  });
}
