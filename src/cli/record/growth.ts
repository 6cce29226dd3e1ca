import { MB } from '../../memory/units';
import type { Profile } from '../../profile/profile';
import { SAMPLING_INTERVAL } from './targets';

export interface GrownFunction {
  name: string;
  /** Its file and line, or empty for the engine's own work. */
  source: string;
  bytes: number;
  /** Nearly all of it came between two profiles, of several. */
  isOneOff: boolean;
}

/** Compiled code and inline caches add about this much to a function that leaks nothing. */
const LEAST_BYTES = 64 * 1024;
/** V8 compiles any app bit by bit as it runs, and charges that to these. */
const COMPILING = { names: ['(PARSER)', '(BYTECODE_COMPILER)', '(COMPILER)'], leastBytes: MB };
const ONE_OFF_SHARE = 0.9;

/** Samples are a Poisson process, so a size's variance is its bytes times the interval. This is three deviations. */
const samplingNoise = (before: number, after: number) => 3 * Math.sqrt(SAMPLING_INTERVAL * (before + after));

const leastBytesFor = (name: string) => (COMPILING.names.includes(name) ? COMPILING.leastBytes : LEAST_BYTES);

/** Follows what each function holds through a series, without keeping the profiles. */
export class Growth {
  readonly #functions = new Map<string, { source: string; first: number; last: number; largestStep: number }>();
  #profiles = 0;

  add({ frames, samples }: Profile): void {
    const held = new Map<string, number>();
    for (const { stack, values } of samples) {
      const leaf = frames[stack[0] ?? -1];
      if (!leaf) continue;
      held.set(leaf.name, (held.get(leaf.name) ?? 0) + (values[0] ?? 0));
      const source = leaf.file && `${leaf.file}:${leaf.place}`;
      if (!this.#functions.has(leaf.name))
        this.#functions.set(leaf.name, { source, first: 0, last: 0, largestStep: 0 });
    }
    for (const [name, entry] of this.#functions) {
      const bytes = held.get(name) ?? 0;
      if (this.#profiles === 0) entry.first = bytes;
      else entry.largestStep = Math.max(entry.largestStep, bytes - entry.last);
      entry.last = bytes;
    }
    this.#profiles++;
  }

  /** From the first profile to the last, largest first. */
  get functions(): GrownFunction[] {
    return [...this.#functions]
      .filter(([name, { first, last }]) => last - first > Math.max(leastBytesFor(name), samplingNoise(first, last)))
      .map(([name, { source, first, last, largestStep }]) => ({
        name,
        source,
        bytes: last - first,
        isOneOff: this.#profiles > 3 && largestStep >= ONE_OFF_SHARE * (last - first),
      }))
      .sort((a, b) => b.bytes - a.bytes);
  }
}
