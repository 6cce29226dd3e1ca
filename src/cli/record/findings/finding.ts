// Gives each thing that grows to the calls that were seen to add to it.
import { isCallerKind } from '../../../profile/leaks/suspects';
import { type CodePlace, positionOf } from '../../../profile/snapshot/code-places';
import type { Addition } from '../watches';
import type { LeakDescription } from './describe';
import { type Located, originIn, type Sources } from './places';

/** Something that grows, whoever adds to it. */
export interface Pile {
  /** What a `Retention` knows it by. */
  number: number;
  /** `call` is the innermost of those that add to it. */
  describe(call: CodePlace | undefined): LeakDescription;
  perRepeat: number;
  /** What the counts on its own routes come to. */
  heapBytesPerRepeat: number;
  outsideBytesPerRepeat: number;
  /** Of a listener that has piled up for several events, this one's part. */
  share: number;
  /** Where the function is written, if functions are what piles up or the browser will call one. */
  code: CodePlace | undefined;
  /** It is on an element that has left the document, and would go with that. */
  isOnDetached: boolean;
  /** It grows by being replaced with a longer copy. */
  isCopied: boolean;
  additions: Addition[];
}

/** The part of a pile that has one origin. */
export interface Finding extends LeakDescription, Omit<Pile, 'describe' | 'code' | 'additions'> {
  where: Located | undefined;
  origin: Located | undefined;
  /** The origin is a call that was seen, and not just the place of a function. */
  wasSeen: boolean;
  /** That call gave the browser another function than the one that it has, which may be a wrapper. */
  isGuess: boolean;
  /** Lower for one that was added to earlier. */
  order: number;
  callers: string[];
  flows: string[];
}

const MOST_CALLERS = 4;

export const gave = ({ callback }: Addition, code: CodePlace | undefined) =>
  callback && code && positionOf(callback) === positionOf(code);

const countOf = (additions: Addition[]) => additions.reduce((sum, { count }) => sum + count, 0);

/** The most frequent first. Where any origin is known, those without one are taken to be its echoes. */
export function byOrigin(additions: Addition[], sources: Sources): Addition[][] {
  const groups = new Map<string, Addition[]>();
  for (const addition of additions.toSorted((a, b) => b.count - a.count)) {
    const site = originIn(addition.calls.flatMap((call) => sources.locate(call) ?? []))?.site ?? '';
    groups.set(site, [...(groups.get(site) ?? []), addition]);
  }
  if (groups.size > 1) groups.delete('');
  return [...groups.values()].sort((a, b) => countOf(b) - countOf(a));
}

export function findingsOf({ describe, code, additions, ...pile }: Pile, sources: Sources): Finding[] {
  const groups = additions.length > 0 ? byOrigin(additions, sources) : [[]];
  const written = code && sources.locate(code);
  return groups.map((group) => {
    const calls = group[0]?.calls.filter((call) => sources.locate(call)) ?? [];
    const places = calls.flatMap((call) => sources.locate(call) ?? []);
    const description = describe(calls[0]);
    const where = isCallerKind(description.kind) ? (written ?? places[0]) : (places[0] ?? written);
    const seen = originIn(places);
    const part = groups.length > 1 ? countOf(group) / countOf(groups.flat()) : 1;
    return {
      ...pile,
      ...description,
      perRepeat: pile.perRepeat * pile.share * part,
      share: pile.share * part,
      where,
      origin: seen ?? (written?.author === 'own' ? written : undefined),
      wasSeen: seen !== undefined,
      isGuess: isCallerKind(description.kind) && group.some((addition) => !gave(addition, code)),
      order: Math.min(...group.map(({ order }) => order)),
      callers: [...new Set(places.map(({ text }) => text))]
        .filter((text) => text !== where?.text)
        .slice(0, MOST_CALLERS),
      flows: [...new Set(group.map(({ flow }) => flow))].filter(Boolean),
    };
  });
}
