// How much room a machine has. Each system means something else by "available", so each has a scale of its own.
import type { PressureLevel, Room } from '../graph/nodes';
import { MB } from './units';

/** From least to most. */
export const ROOMS: readonly Room[] = ['little', 'enough', 'good', 'plenty'];

export interface MemoryReading {
  /** As `chrome.runtime.getPlatformInfo` names it. */
  os: string;
  totalBytes: number | null;
  availableBytes: number | null;
}

interface Scale {
  /** The share of the machine that must read as available for `enough`, `good` and `plenty`. */
  steps: readonly number[];
  /** A smaller share than this says nothing about the machine. */
  meaningfulFrom: number;
  /** Whether 0 is a true reading, and not a failed one. */
  reachesZero: boolean;
  /** What to keep free unless the user has said. */
  limit(totalBytes: number): number;
}

/**
 * Windows reports what programs can really have. Chrome takes 1,000 MB there as moderate pressure, and 400 as critical.
 */
const WINDOWS: Scale = {
  steps: [3 / 16, 0.3, 1 / 2],
  meaningfulFrom: 0,
  reachesZero: false,
  limit: (total) => Math.min(Math.max(total * 0.06, 768 * MB), total / 10, 1024 * MB),
};
/** Chrome takes the file cache in use off the available memory, so a machine that is half free may read a fifth. */
const LINUX: Scale = {
  steps: [0.1, 1 / 4, 1 / 2],
  meaningfulFrom: 0,
  reachesZero: true,
  limit: (total) => Math.min(total * 0.06, 1024 * MB),
};
/** A small Chromebook runs close to full in ordinary use, and ChromeOS discards tabs itself when it must. */
const CHROME_OS: Scale = { ...LINUX, limit: (total) => LINUX.limit(total / 2) };
/**
 * A healthy Mac reads about a sixth and a swapping one an eighth, which is too close to discard by. Older Chrome reads
 * under 5% on both.
 */
const MAC: Scale = { steps: [0.15, 0.19, 0.3], meaningfulFrom: 0.05, reachesZero: false, limit: () => 0 };

const SCALES: Record<string, Scale> = { linux: LINUX, cros: CHROME_OS, mac: MAC };
const scaleOf = (os: string) => SCALES[os] ?? WINDOWS;

/** The share of the machine that must be left over by tabs for `enough`, `good` and `plenty`. */
const STEPS_BY_TABS = [0.6, 0.65, 0.75];

const stepAt = (share: number, steps: readonly number[]) => ROOMS[steps.filter((from) => share >= from).length] as Room;

export const lesserRoom = (a: Room, b: Room) => (ROOMS.indexOf(a) <= ROOMS.indexOf(b) ? a : b);

/** `info` is from `chrome.system.memory.getInfo`, or undefined if that failed. */
export function readingOf(os: string, info?: { capacity: number; availableCapacity: number }): MemoryReading {
  if (!info?.capacity) return { os, totalBytes: null, availableBytes: null };
  return {
    os,
    totalBytes: info.capacity,
    availableBytes: info.availableCapacity || (scaleOf(os).reachesZero ? 0 : null),
  };
}

/** The most room that a machine can have while tabs hold this much of it. This works on every system. */
export const roomByTabs = (tabBytes: number, totalBytes: number | null): Room =>
  totalBytes ? stepAt(1 - tabBytes / totalBytes, STEPS_BY_TABS) : 'plenty';

function roomByReading({ os, totalBytes, availableBytes }: MemoryReading): Room | null {
  if (!totalBytes || availableBytes === null) return null;
  const [{ steps, meaningfulFrom }, share] = [scaleOf(os), availableBytes / totalBytes];
  return share < meaningfulFrom ? null : stepAt(share, steps);
}

/** The room at this moment, by the worse of the two signals. Null after a failed read. */
export function roomNow(reading: MemoryReading, tabBytes: number): Room | null {
  if (reading.availableBytes === null) return null;
  return lesserRoom(roomByReading(reading) ?? 'enough', roomByTabs(tabBytes, reading.totalBytes));
}

export type RoomBasis = 'reading' | 'tabs' | 'unknown';

/** Which signal gives the room. It is `unknown` if neither says anything. */
export function roomBasis(reading: MemoryReading, tabBytes: number): RoomBasis {
  const read = roomByReading(reading);
  if (lesserRoom(read ?? 'enough', roomByTabs(tabBytes, reading.totalBytes)) !== (read ?? 'enough')) return 'tabs';
  return read ? 'reading' : 'unknown';
}

export const automaticLimit = (os: string, totalBytes: number) => scaleOf(os).limit(totalBytes);

export function pressureLevel(availableBytes: number | null, keepFreeBytes: number): PressureLevel {
  if (availableBytes === null) return 'unknown';
  if (availableBytes < keepFreeBytes) return 'low';
  return availableBytes < keepFreeBytes + Math.min(keepFreeBytes, 512 * MB) ? 'near' : 'ample';
}
