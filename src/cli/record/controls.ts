import { setTimeout as sleep } from 'node:timers/promises';

/** How long work in progress may go on after Ctrl+C. */
const GRACE_MS = 3000;

/** What the user has asked for from the terminal. It listens until the process ends. */
export class Controls {
  wantsStop = false;
  wantsProfile = false;
  /** Rejects when a script's forgotten promise or timer fails, which would otherwise end the process on the spot. */
  readonly fault: Promise<never>;
  #wake = () => {};
  #abandon = () => {};

  constructor() {
    // A repeated signal changes nothing, because npm passes on one that the terminal has already sent.
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => this.stop());
    process.stdin.on('error', () => undefined);
    process.stdin.on('data', (typed: Buffer) => {
      this.wantsProfile ||= typed.includes('\n');
      this.#wake();
    });
    this.fault = new Promise((_, reject) => process.on('uncaughtException', reject));
    this.fault.catch(() => undefined);
  }

  stop(): void {
    this.wantsStop = true;
    this.#wake();
    sleep(GRACE_MS).then(() => this.#abandon());
  }

  /** Ends early if the user wants something. */
  pause(seconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
      setTimeout(resolve, this.wantsStop || this.wantsProfile ? 0 : seconds * 1000);
    });
  }

  /** Waits for the work, but not for long after Ctrl+C. */
  unlessStopped(work: () => Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#abandon = resolve;
      if (this.wantsStop) resolve();
      else work().then(resolve, reject);
    });
  }
}
