import { SECOND } from '../time/clock';
import { throttle } from '../time/throttle';

/** More than an ordinary page load makes. */
const PROMPT_EVENTS = 20;
const MOST_EVENTS = 1000;
/** Each call to the browser costs about a millisecond of CPU, so the events of one page load share their reads. */
const BATCH = SECOND / 5;
const LONGEST_NOISE = 30 * SECOND;

interface GateEffects {
  reread(tabId: number): void;
  /** Closing stops the noisy events. Opening restarts them, and must make up for those missed. */
  setClosed(closed: boolean): void;
}

/** Keeps a page that changes its title or frames without end from flooding the worker, or keeping it awake. */
export class NoiseGate {
  #closed = false;
  #hasSeenActivity = false;
  #count = 0;
  #since = 0;
  readonly #waiting = new Set<number>();
  readonly #flushSoon = throttle(() => this.#flush(), BATCH);
  readonly #flushLater = throttle(() => this.#flush(), SECOND);

  constructor(private readonly effects: GateEffects) {}

  noise(tabId: number): void {
    if (this.#closed) return;
    if (this.#count++ === 0) this.#since = performance.now();
    this.#waiting.add(tabId);
    if (this.#count <= PROMPT_EVENTS) this.#flushSoon();
    else this.#flushLater();
    if (this.#count > MOST_EVENTS || (this.#count > 2 && performance.now() - this.#since > LONGEST_NOISE))
      this.#close();
  }

  /** Something happened that a page cannot do by itself. If it was to a tab, that is read with the next batch. */
  activity(tabId?: number): void {
    if (tabId !== undefined) {
      this.#waiting.add(tabId);
      this.#flushSoon();
    }
    this.#hasSeenActivity = true;
    this.#count = 0;
    if (!this.#closed) return;
    this.#closed = false;
    this.effects.setClosed(false);
  }

  /** Takes up where the last worker left off, unless what woke this one has already opened the gate. */
  restore(wasClosed: boolean): void {
    if (wasClosed && this.#hasSeenActivity) this.effects.setClosed(false);
    else if (wasClosed) this.#close();
  }

  #flush(): void {
    for (const tabId of this.#waiting) this.effects.reread(tabId);
    this.#waiting.clear();
  }

  #close(): void {
    this.#closed = true;
    this.effects.setClosed(true);
  }
}
