/** Milliseconds of waking time. Never runs backwards. */
export interface Clock {
  now(): number;
  /** Runs `action` later, if the worker lives that long. Returns how to cancel it. */
  after(ms: number, action: () => void): () => void;
}

export type Timers = Pick<Clock, 'after'>;

export const realTimers: Timers = {
  after(ms, action) {
    const timer = setTimeout(action, ms);
    return () => clearTimeout(timer);
  },
};

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const NEVER = Number.POSITIVE_INFINITY;
