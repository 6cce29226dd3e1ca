// What holds the growth between two snapshots of one program.
import { retentionOf } from '../profile/leaks/retention';
import { suspectsBetween } from '../profile/leaks/two-snapshots';
import type { HeapGraph } from '../profile/snapshot/heap-graph';
import type { ScriptMaps } from '../profile/symbols/source-map';
import { chiefEntryOf, describe, type LeakDescription } from './record/findings/describe';
import { sourcesFrom } from './record/findings/sources';
import { detail, pathAsText } from './record/findings/summary';
import { readableBytes } from './terminal';

export interface Holder extends LeakDescription {
  /** How many more objects it holds, and what they keep alive. */
  count: number;
  bytes: number;
  /** `file:line` of the class or function of those objects. Empty if they have none. */
  definedAt: string;
}

const MOST_HOLDERS = 50;
const MOST_SHOWN = 10;

export function holdersOfGrowth(base: HeapGraph, graph: HeapGraph, maps: ScriptMaps): Holder[] {
  const { facts, suspects: all } = suspectsBetween(base, graph);
  const suspects = all.sort((a, b) => b.bytesPerRepeat - a.bytesPerRepeat).slice(0, MOST_HOLDERS);
  const { shares } = retentionOf(facts, new Map(suspects.map(({ entries }, number) => [number, entries])));
  const sources = sourcesFrom(({ url }) => ({ url, map: maps.get(url), startLine: 0, startColumn: 0 }), '');
  const holders = suspects.map((suspect, number) => {
    const retained = shares.reduce((sum, { holders, bytes }) => sum + (holders.includes(number) ? bytes : 0), 0);
    const place = chiefEntryOf(suspect)?.place;
    return {
      ...describe(suspect, sources),
      count: Math.round(suspect.perRepeat),
      bytes: Math.round(Math.max(retained, suspect.bytesPerRepeat)),
      definedAt: (place && sources.locate(place)?.text) ?? '',
    };
  });
  return holders.sort((a, b) => b.bytes - a.bytes);
}

export function holderLines(holders: Holder[]): string[] {
  if (holders.length === 0) return ['No collection, listener or chain of objects has grown.'];
  const lines = holders
    .slice(0, MOST_SHOWN)
    .flatMap(({ kind, name, count, bytes, definedAt, path }, index) => [
      `${`${index + 1}.`.padStart(3)} ${kind}: ${name}  (${count > 0 ? `+${count}, ` : ''}+${readableBytes(bytes)})`,
      detail('held by', pathAsText(path)),
      ...(definedAt ? [detail('defined', definedAt)] : []),
    ]);
  const more = holders.length > MOST_SHOWN ? [`  and ${holders.length - MOST_SHOWN} more, which --json lists`] : [];
  return ['What holds the growth:', ...lines, ...more];
}
