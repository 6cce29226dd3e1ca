import { type Clock, DAY, SECOND } from '../time/clock';

const LONGEST_HOLD = DAY;
/** The worker is stopped after 30 s without a call. */
const WAKE_EVERY = 20 * SECOND;

/**
 * An update empties the memory that holds typed text. Chrome installs one as soon as the worker stops, whether or not
 * anything listens for it, so the only way to put it off is to keep the worker running. Call when one is waiting.
 */
export function holdUpdate(clock: Clock, isTextHeld: () => boolean, keepWorkerAwake: () => unknown): void {
  const until = clock.now() + LONGEST_HOLD;
  function hold(): void {
    if (!isTextHeld() || clock.now() >= until) return;
    keepWorkerAwake();
    clock.after(WAKE_EVERY, hold);
  }
  hold();
}
