// Tells from one reading, without the graph, whether the machine's memory calls for a decision.
import type { Room, SystemNode } from '../graph/nodes';
import { type MemoryReading, pressureLevel, roomNow } from '../memory/room';

/** How things stood at the last decision. */
interface MemoryFacts {
  os: string;
  keepFreeBytes: number;
  tabBytes: number;
  /** Null while the room is changing, which only further readings can settle. */
  steadyRoom: Room | null;
}

export const memoryFactsOf = ({ os, keepFreeBytes, tabBytes, room, isRoomChanging }: SystemNode): MemoryFacts => ({
  os,
  keepFreeBytes,
  tabBytes,
  steadyRoom: isRoomChanging ? null : room,
});

export function callsForDecision(reading: MemoryReading, before: MemoryFacts): boolean {
  const room = roomNow(reading, before.tabBytes);
  return (
    room !== null &&
    (room !== before.steadyRoom || pressureLevel(reading.availableBytes, before.keepFreeBytes) !== 'ample')
  );
}
