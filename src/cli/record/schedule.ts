// When profiles are taken.
import { megabytes, showProgress } from '../terminal';
import type { Controls } from './controls';
import { type Heaps, totalOf } from './heaps';
import type { MeasureOptions } from './options';
import type { ProfileCause, Series } from './series';
import { LATEST_MIDDLE } from './snapshots';

export interface Recording {
  options: MeasureOptions;
  heaps: Pick<Heaps, 'usedBytes' | 'liveBytes'>;
  series: Pick<Series, 'take' | 'seconds'>;
  controls: Pick<Controls, 'wantsStop' | 'wantsProfile' | 'pause'>;
  /** Takes snapshots, at this many repeats of the script, or else seconds. */
  look(moment: number): Promise<void>;
  /** Runs the user's script once, if there is one. */
  repeat: (() => Promise<void>) | undefined;
}

const POLL_SECONDS = 0.5;
/** Snapshots at this share of a run split it in two, to tell a leak from what levels off. */
const MIDDLE = 0.6;
/** Snapshots take time themselves, so a run is stretched a little more than they need. */
const STRETCHED_MIDDLE = LATEST_MIDDLE - 0.05;
/** A run with no set end takes them whenever its length has doubled, starting here. */
const FIRST_LOOK_SECONDS = 5;
const STEADY_BYTES = 32 * 1024;
/** A limit on growth must not count a late start-up. A script's leaks need less care: a warm-up is told from them later. */
const SETTLING = { careful: { readings: 6, seconds: POLL_SECONDS }, brief: { readings: 3, seconds: 0.1 } };

export const hasSetEnd = ({ repeats, seconds }: MeasureOptions) => Number.isFinite(Math.min(repeats, seconds));

/** Start-up is not growth, so the first profile waits until the heap has stopped rising. A leak never does. */
export async function warmUp({ options, heaps, controls, repeat }: Recording): Promise<void> {
  const steady = SETTLING[repeat && options.failOverBytes === Infinity ? 'brief' : 'careful'];
  const deadline = performance.now() + options.warmUpSeconds * 1000;
  const readings: number[] = [];
  while (performance.now() < deadline && !controls.wantsStop && !controls.wantsProfile) {
    const bytes = await heaps.liveBytes();
    readings.push(bytes);
    showProgress(`Waiting for the heap to settle: ${megabytes(bytes)}`);
    const recent = readings.slice(-steady.readings);
    if (recent.length === steady.readings && bytes - Math.min(...recent) < STEADY_BYTES) return;
    await controls.pause(steady.seconds);
  }
}

/**
 * With a script, profiles fall between its repeats, so that each finds the page in the same state. Gives the number of
 * repeats, and whether the run was stopped before the end that was set for it.
 */
export async function takeProfiles({ options, heaps, series, controls, look, repeat }: Recording) {
  const shareDone = () => Math.max(repeats / options.repeats, series.seconds / options.seconds);
  const moment = () => (repeat ? repeats : series.seconds);
  let lookedAt = 0;
  const isTimeToLook = () =>
    hasSetEnd(options)
      ? lookedAt === 0 && (shareDone() >= MIDDLE || repeats === Math.floor(options.repeats * MIDDLE))
      : series.seconds >= Math.max(FIRST_LOOK_SECONDS, 2 * lookedAt);
  // On a slow page the middle snapshot comes late, and the part after it must still be long enough to judge by.
  const endsAt = () => (repeat ? options.seconds : Math.max(options.seconds, lookedAt / STRETCHED_MIDDLE));
  const isOver = () => repeats >= options.repeats || (series.seconds >= endsAt() && (repeat || lookedAt > 0));
  let highWater = 0;
  let highestWithGarbage = 0;
  let dueAt = 0;
  let repeats = 0;

  async function take(trigger: ProfileCause): Promise<void> {
    if (trigger === 'Enter') controls.wantsProfile = false;
    const { size, seconds } = await series.take(trigger);
    highWater = Math.max(highWater, totalOf(size));
    dueAt = seconds + options.intervalSeconds;
  }
  /** Only a collection tells growth from garbage. It is costly, so it waits for a new peak. */
  async function hasRisen(usedBytes: number): Promise<boolean> {
    const mark = highWater + options.riseBytes;
    if (usedBytes < mark || usedBytes <= highestWithGarbage) return false;
    highestWithGarbage = usedBytes;
    return (await heaps.liveBytes()) >= mark;
  }

  // Snapshots come before the first profile and after the last, so that what they leave behind is in both or neither.
  await look(0);
  await take('start');
  for (;;) {
    if (repeat) await repeat().then(() => controls.wantsStop || repeats++);
    else await controls.pause(Math.max(0, Math.min(POLL_SECONDS, dueAt - series.seconds, endsAt() - series.seconds)));
    if (controls.wantsStop || isOver()) break;
    if (isTimeToLook()) {
      lookedAt = series.seconds;
      await look(moment());
    }

    const usedBytes = await heaps.usedBytes();
    showProgress(
      `${series.seconds.toFixed(0)} s${repeat ? `, repeat ${repeats}` : ''}: ${megabytes(usedBytes)} with garbage`,
    );
    if (controls.wantsProfile) await take('Enter');
    else if (await hasRisen(usedBytes)) await take('high-water mark');
    else if (series.seconds >= dueAt) await take('interval');
  }
  const wasCutShort = hasSetEnd(options) && shareDone() < 1;
  await take('end');
  if (!wasCutShort) await look(moment());
  return { repeats, wasCutShort };
}
