// Chrome reports no long tasks in a hidden page. But a call into the page has to wait for the task that is running.
import type { FrameNode } from '../graph/nodes';
import { type Clock, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';
import type { FrameScripts } from './frame-scripts';

/** An idle page answers in a few milliseconds. */
const PROMPT_MS = 30;
/** A hidden page's timers fire once a second, so a round spreads its calls over that. */
const CALLS_A_SECOND = 4;
/** Fewer late answers than this may be the machine's doing. */
const FEWEST_LATE = 2;

/** Estimates the share of the time that a frame's thread is at work. An idle one gets four empty calls. */
export async function measureBusyShare(frame: FrameNode, scripts: FrameScripts, clock: Clock): Promise<number> {
  async function isLate(index: number): Promise<boolean> {
    await new Promise<void>((resolve) => clock.after((index * SECOND) / CALLS_A_SECOND, resolve));
    // A call that is refused still shows that the thread was free.
    return !(await withDeadline(Promise.allSettled([scripts.ping(frame)]), PROMPT_MS, clock));
  }
  const lateOf = async (calls: number) =>
    (await Promise.all(Array.from({ length: calls }, (_, index) => isLate(index)))).filter(Boolean).length;

  if ((await lateOf(CALLS_A_SECOND)) === 0) return 0;
  const calls = 2 * CALLS_A_SECOND;
  const late = await lateOf(calls);
  return late < FEWEST_LATE ? 0 : late / calls;
}
