import { type Clock, MINUTE, NEVER } from '../time/clock';
import { HEARTBEAT } from '../time/waking-clock';

const HEARTBEAT_ALARM = 'heartbeat';
export const DUE_ALARM = 'due';
/** The worker is stopped after 30 s without an event, taking its timeouts along. */
const LONGEST_TIMEOUT = 25_000;

/** Alarms go by the wall clock, so one that is too far off was left behind by a clock set back. */
export async function ensureHeartbeat(): Promise<void> {
  const alarm = await chrome.alarms.get(HEARTBEAT_ALARM);
  if (alarm && alarm.scheduledTime <= Date.now() + HEARTBEAT) return;
  await chrome.alarms.create(HEARTBEAT_ALARM, { periodInMinutes: HEARTBEAT / MINUTE });
}

/** Calls `onDue` at a time on the waking clock. An alarm wakes the worker for it if need be. */
export class WakeUps {
  #timeout: ReturnType<typeof setTimeout> | undefined;
  #alarmAt: number | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly onDue: () => void,
  ) {}

  wakeAt(time: number): void {
    clearTimeout(this.#timeout);
    const delay = Math.max(time - this.clock.now(), 0);
    if (delay < LONGEST_TIMEOUT) this.#timeout = setTimeout(this.onDue, delay);
    if (time === this.#alarmAt) return;
    this.#alarmAt = time;
    if (time === NEVER) void chrome.alarms.clear(DUE_ALARM);
    else void chrome.alarms.create(DUE_ALARM, { when: Date.now() + delay });
  }
}
