/** A count at the start of a run, past its middle, and at its end. */
export type Counts = [first: number, middle: number, last: number];

/** The two parts of a run, in repeats of a script, or else in seconds. */
export interface Pace {
  unit: 'repeat' | 'second';
  early: number;
  late: number;
}

/** A little under one a repeat, since a snapshot may catch one on its way. */
const LEAST_PER_REPEAT = 0.8;
/** With no script there is no rate to expect, and a rise of one or two is chance. */
const LEAST_RISE = 3;
/** What slows down by more than this is levelling off, as a cache or a warm-up does. */
const LEAST_SHARE_OF_RATE = 0.5;

/** Whether it rose in both parts of the run, and is not levelling off. `size` is what counts as one. */
export function keepsGrowing([first, middle, last]: Counts, { unit, early, late }: Pace, size = 1): boolean {
  const least = (length: number) => size * (unit === 'repeat' ? LEAST_PER_REPEAT * length : LEAST_RISE);
  const [earlyRise, lateRise] = [middle - first, last - middle];
  return (
    earlyRise >= least(early) && lateRise >= least(late) && lateRise / late >= (LEAST_SHARE_OF_RATE * earlyRise) / early
  );
}

export const rateOf = ([first, , last]: Counts, { early, late }: Pace) => (last - first) / (early + late);
