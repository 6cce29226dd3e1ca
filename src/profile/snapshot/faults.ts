import { InputError } from '../../files/text-file';

/** A snapshot is never held as text, so it may be larger than other profiles. */
export const SNAPSHOT_LIMITS = { bytes: 2 ** 30, nodes: 20_000_000, edges: 80_000_000 };

export const cutShort = () =>
  new InputError('This heap snapshot is cut short. Save it again, and wait until all of it has been written.');

export const strayByte = (position: number) =>
  new InputError(`This heap snapshot is damaged: byte ${position} does not belong there.`);

export const missing = (part: string) => new InputError(`This heap snapshot is damaged: it lacks "${part}".`);

export const malformed = (part: string) =>
  new InputError(`This heap snapshot is damaged: its "${part}" cannot be read.`);

export const miscounted = (part: string) =>
  new InputError(`This heap snapshot is damaged: its "${part}" are not as many as it says.`);

export const dangling = (part: string) =>
  new InputError(`This heap snapshot is damaged: one of its "${part}" refers to something that is not there.`);

export function checkCounts(nodes: number, edges: number): void {
  if (nodes > SNAPSHOT_LIMITS.nodes)
    throw new InputError(`This heap snapshot has ${nodes} objects, and the limit is ${SNAPSHOT_LIMITS.nodes}.`);
  if (edges > SNAPSHOT_LIMITS.edges)
    throw new InputError(`This heap snapshot has ${edges} references, and the limit is ${SNAPSHOT_LIMITS.edges}.`);
}
