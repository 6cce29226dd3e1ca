import { Problem } from '../../messages/message';

/** A snapshot is never held as text, so it may be larger than other profiles. */
export const SNAPSHOT_LIMITS = { bytes: 2 ** 30, nodes: 20_000_000, edges: 80_000_000 };

export const cutShort = () => new Problem('error_snapshot_cut_short');

export const strayByte = (position: number) => new Problem('error_snapshot_stray_byte', position);

export const missing = (part: string) => new Problem('error_snapshot_lacks_field', part);

export const malformed = (part: string) => new Problem('error_snapshot_malformed', part);

export const miscounted = (part: string) => new Problem('error_snapshot_miscounted', part);

export const dangling = (part: string) => new Problem('error_snapshot_dangling', part);

export function checkCounts(nodes: number, edges: number): void {
  if (nodes > SNAPSHOT_LIMITS.nodes) throw new Problem('error_snapshot_too_many_objects', nodes, SNAPSHOT_LIMITS.nodes);
  if (edges > SNAPSHOT_LIMITS.edges)
    throw new Problem('error_snapshot_too_many_references', edges, SNAPSHOT_LIMITS.edges);
}
