// When profiles are taken.
import { megabytes, showProgress } from '../terminal';
import type { Controls } from './controls';
import { type Heaps, totalOf } from './heaps';
import type { RecordOptions } from './options';
import type { Series, Trigger } from './series';

export interface Recording {
  options: RecordOptions;
  heaps: Pick<Heaps, 'usedBytes' | 'liveBytes'>;
  series: Pick<Series, 'take' | 'seconds'>;
  controls: Pick<Controls, 'wantsStop' | 'wantsProfile' | 'pause'>;
  /** Runs the user's script once, if there is one. */
  repeat: (() => Promise<void>) | undefined;
}

const POLL_SECONDS = 0.5;
const STEADY = { readings: 6, bytes: 32 * 1024 };

/** Start-up is not growth, so the first profile waits until the heap has stopped rising. A leak never does. */
export async function warmUp({ options, heaps, controls }: Recording): Promise<void> {
  const deadline = performance.now() + options.warmUpSeconds * 1000;
  const readings: number[] = [];
  while (performance.now() < deadline && !controls.wantsStop && !controls.wantsProfile) {
    const bytes = await heaps.liveBytes();
    readings.push(bytes);
    showProgress(`Waiting for the heap to settle: ${megabytes(bytes)}`);
    const recent = readings.slice(-STEADY.readings);
    if (recent.length === STEADY.readings && bytes - Math.min(...recent) < STEADY.bytes) return;
    await controls.pause(POLL_SECONDS);
  }
}

/** With a script, profiles fall between its repeats, so that each finds the page in the same state. */
export async function takeProfiles({ options, heaps, series, controls, repeat }: Recording): Promise<void> {
  let highWater = 0;
  let highestWithGarbage = 0;
  let dueAt = 0;
  let repeats = 0;

  async function take(trigger: Trigger): Promise<void> {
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

  await take('start');
  for (;;) {
    if (repeat) await repeat().then(() => repeats++);
    else
      await controls.pause(
        Math.max(0, Math.min(POLL_SECONDS, dueAt - series.seconds, options.seconds - series.seconds)),
      );
    if (controls.wantsStop || repeats >= options.repeats || series.seconds >= options.seconds) break;

    const usedBytes = await heaps.usedBytes();
    showProgress(
      `${series.seconds.toFixed(0)} s${repeat ? `, repeat ${repeats}` : ''}: ${megabytes(usedBytes)} with garbage`,
    );
    if (controls.wantsProfile) await take('Enter');
    else if (await hasRisen(usedBytes)) await take('high-water mark');
    else if (series.seconds >= dueAt) await take('interval');
  }
  await take('end');
}
