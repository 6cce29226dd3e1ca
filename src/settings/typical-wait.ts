import type { Room, SystemNode } from '../graph/nodes';
import { MINUTE, NEVER } from '../time/clock';
import type { Settings } from './schema';

const FACTORS: Record<Room, number> = { little: 1 / 4, enough: 1, good: 3, plenty: 4 };
/** Someone who asks for a delay this short wants the memory back whatever the machine has. */
const LONGEST_UNSTRETCHED_MINUTES = 15;

/** What the machine's room multiplies `discardAfterMinutes` by, to give the wait of a typical tab. */
export function roomFactor({ adaptive, discardAfterMinutes }: Settings, room: Room): number {
  if (!adaptive) return 1;
  return discardAfterMinutes > LONGEST_UNSTRETCHED_MINUTES ? FACTORS[room] : Math.min(FACTORS[room], 1);
}

export interface TypicalWait {
  /** Null with the timer off. */
  ms: number | null;
  source: 'room' | 'setting' | 'battery';
}

/** How long a tab of ordinary size and habits waits on this machine now. */
export function typicalWait(
  settings: Settings,
  { room, onBattery }: Pick<SystemNode, 'room' | 'onBattery'>,
): TypicalWait {
  const { adaptive, discardAfterMinutes, onBatteryAfterMinutes } = settings;
  const factor = roomFactor(settings, room);
  const minutes = discardAfterMinutes * factor || NEVER;
  if (onBattery && onBatteryAfterMinutes !== null && onBatteryAfterMinutes < minutes)
    return { ms: onBatteryAfterMinutes * MINUTE, source: 'battery' };
  return {
    ms: minutes === NEVER ? null : minutes * MINUTE,
    source: adaptive && factor === FACTORS[room] ? 'room' : 'setting',
  };
}
