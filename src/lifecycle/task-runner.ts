import { type Clock, NEVER, SECOND } from '../time/clock';
import type { Task } from '../time/task';

/** A task that throws has not said when it is next due. */
const RETRY = 30 * SECOND;

/** Runs the tasks one at a time and in order, so that two policies never reach for the same tab or the same bytes. */
export class TaskRunner {
  #lastRun: Promise<unknown> = Promise.resolve();
  #nextRun: Promise<number> | null = null;

  constructor(
    private readonly tasks: readonly Task[],
    private readonly clock: Clock,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Resolves with the time of the next run. Calls made during a run share the one after it. */
  run(): Promise<number> {
    this.#nextRun ??= this.#lastRun.then(async () => {
      this.#nextRun = null;
      let next = NEVER;
      for (const task of this.tasks) {
        try {
          next = Math.min(next, await task.run());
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
