import { type Clock, NEVER, SECOND } from '../time/clock';
import type { Policy } from './policy';

/** A policy that throws has not said when it is next due. */
const RETRY = 30 * SECOND;

/** Runs the policies one at a time, so that two never reach for the same tab or the same bytes. */
export class PolicyRunner {
  #lastRun: Promise<unknown> = Promise.resolve();
  #nextRun: Promise<number> | null = null;

  constructor(
    private readonly policies: readonly Policy[],
    private readonly clock: Clock,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Resolves with the time of the next run. Calls made during a run share the one after it. */
  run(): Promise<number> {
    this.#nextRun ??= this.#lastRun.then(async () => {
      this.#nextRun = null;
      let next = NEVER;
      for (const policy of this.policies) {
        try {
          next = Math.min(next, await policy.run());
        } catch (error) {
          next = Math.min(next, this.clock.now() + RETRY);
          this.onError(error);
        }
      }
      return next;
    });
    this.#lastRun = this.#nextRun;
    return this.#nextRun;
  }
}
