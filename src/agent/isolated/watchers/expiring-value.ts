import { quietly } from '../../channel';

/** Holds a value strongly, but only for a while after it was last set or renewed. */
export class ExpiringValue<T> {
  #value: T | undefined;
  #renewedAt = 0;
  #isTimed = false;

  /** `onEnd` is called just before the value is let go. */
  constructor(
    private readonly lastsMs: number,
    private readonly onEnd: () => void = () => undefined,
  ) {}

  get value(): T | undefined {
    return this.#value;
  }

  set(value: T): void {
    this.#value = value;
    this.renew();
  }

  renew(): void {
    this.#renewedAt = performance.now();
    if (!this.#isTimed) this.#wait(this.lastsMs);
  }

  #wait(ms: number): void {
    this.#isTimed = true;
    setTimeout(() => {
      const left = this.#renewedAt + this.lastsMs - performance.now();
      this.#isTimed = false;
      if (left > 0) return this.#wait(left);
      quietly(this.onEnd)();
      this.#value = undefined;
    }, ms);
  }
}
