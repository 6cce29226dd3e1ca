/** Work that the scheduler runs after every change, and again at the time that it asks for. */
export interface Task {
  /**
   * Acts if there is cause, and returns when to run again if nothing changes before then. One with much to do does a
   * step and returns the present time, which lets the more urgent tasks in between.
   */
  run(): Promise<number>;
}

/** Lets routine work give way to the user, for a while. */
export interface Deferral {
  /** When to try again, or null if the work should go ahead now. */
  waitUntil(): number | null;
}
