import type { Room } from '../graph/nodes';
import type { Settings } from './schema';

const FACTORS: Record<Room, number> = { little: 1 / 4, enough: 1, good: 3, plenty: 4 };
/** Someone who asks for a delay this short wants the memory back whatever the machine has. */
const LONGEST_UNSTRETCHED_MINUTES = 15;

/** What the machine's room multiplies `discardAfterMinutes` by, to give the wait of a typical tab. */
export function roomFactor({ adaptive, discardAfterMinutes }: Settings, room: Room): number {
  if (!adaptive) return 1;
  return discardAfterMinutes > LONGEST_UNSTRETCHED_MINUTES ? FACTORS[room] : Math.min(FACTORS[room], 1);
}
