import * as v from 'valibot';
import type { Room } from '../graph/nodes';
import type { Format } from '../storage/store';
import { MINUTE } from '../time/clock';
import { lesserRoom, ROOMS } from './room';

const roomSchema = v.picklist(ROOMS);
const settledSchema = v.object({
  room: roomSchema,
  /** Every reading since then has been at this step or further from `room`. */
  change: v.nullable(v.object({ to: roomSchema, since: v.number() })),
});
export type SettledRoom = v.InferOutput<typeof settledSchema>;
/** Null until the first reading. */
export const ROOM_FORMAT: Format<SettledRoom | null> = { version: 1, schema: v.nullable(settledSchema) };

/** Longer than a compile, so that one neither discards tabs nor moves their due times. */
const ROOM_SETTLES_IN = 2 * MINUTE;

const stepsFrom = (from: Room, to: Room) => ROOMS.indexOf(to) - ROOMS.indexOf(from);

/** The first reading counts at once, and a later one when it has lasted. `most` is a ceiling that holds at once. */
export function settleRoom(last: SettledRoom | null, seen: Room, most: Room, now: number): SettledRoom {
  const room = lesserRoom(last?.room ?? seen, most);
  const steps = stepsFrom(room, seen);
  if (steps === 0) return { room, change: null };
  const earlier = last?.change && stepsFrom(room, last.change.to) * steps > 0 ? last.change : { to: seen, since: now };
  const to = Math.abs(stepsFrom(room, earlier.to)) < Math.abs(steps) ? earlier.to : seen;
  if (now - earlier.since < ROOM_SETTLES_IN) return { room, change: { to, since: earlier.since } };
  return { room: to, change: to === seen ? null : { to: seen, since: now } };
}
