// How far to stretch or shrink every adaptive delay, so that they hold as much memory as a fixed timer would.
import { MB } from '../../memory/units';
import { HOUR } from '../../time/clock';

/** Both are in byte-milliseconds of hidden tabs. */
export interface MemoryUse {
  held: number;
  /** What the fixed timer would have held. */
  allowed: number;
}

/** Both sides start as if this much had been held for one delay, so that a tab or two cannot swing the scale. */
const OPENING_BYTES = 1000 * MB;
/** Each 1% too much memory shortens delays by about this many percent. */
const STEEPNESS = 16;
/** Between these multiples of the allowance, the scale falls the rest of the way. */
const BRAKE = { from: 1.05, to: 1.09 };
const SCALE_BOUNDS = { least: 1 / 16, most: 64 };
/** A short delay shows its saving at once, and a long one its cost only later. So early savings are not spent. */
const WARM_UP = 6 * HOUR;

export function delayScale({ held, allowed }: MemoryUse, fixedDelay: number, countedFor: number): number {
  const opening = OPENING_BYTES * fixedDelay;
  const ratio = (held + opening) / (allowed + opening);
  const brake = Math.min((BRAKE.to - ratio) / (BRAKE.to - BRAKE.from), 1);
  const most = countedFor < WARM_UP ? 1 : SCALE_BOUNDS.most;
  return Math.min(Math.max(brake / ratio ** STEEPNESS, SCALE_BOUNDS.least), most);
}
