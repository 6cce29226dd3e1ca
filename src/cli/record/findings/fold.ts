// One mistake makes many things grow. This makes them one leak, with the rest as its symptoms.
import type { Retention } from '../../../profile/leaks/retention';
import { isCallerKind } from '../../../profile/leaks/suspects';
import type { Leak, LeakReport } from '../../leaks-api';
import type { Finding } from './finding';

/** The findings of one mistake. The first gives it its name. */
type Group = [Finding, ...Finding[]];

export type SortedLeaks = Pick<LeakReport, 'leaks' | 'allowed' | 'unusedPatterns'>;

const rounded = (rate: number) => Math.round(rate * 100) / 100;

/**
 * The browser's hold comes first: what it keeps alive often fills collections of its own. Sizes play no part, because
 * they vary, and a leak that is allowed by its name must keep that name from run to run.
 */
function byRank(a: Finding, b: Finding): number {
  const rankOf = ({ kind, outsideBytesPerRepeat }: Finding) =>
    outsideBytesPerRepeat > 0 ? 0 : isCallerKind(kind) ? 1 : kind === 'object' ? 3 : 2;
  return rankOf(a) - rankOf(b) || a.path.length - b.path.length || a.name.localeCompare(b.name, 'en');
}

function groupedBy(groups: Group[], keyOf: (first: Finding) => string | undefined): Group[] {
  const merged = new Map<unknown, Group>();
  for (const group of groups) {
    const key = keyOf(group[0]) || group;
    merged.set(key, [...(merged.get(key) ?? []), ...group] as Group);
  }
  return [...merged.values()];
}

/** `repeats` is the length of the run, over which the bytes of `retention` came. */
export function fold(findings: Finding[], retention: Retention, repeats: number, allow: RegExp[]): SortedLeaks {
  const { shares, holdings, parts } = retention;
  /** How much of a share a group answers for. A pile with two origins is split between them. */
  const partOf = (group: Finding[], holders: number[]) =>
    Math.min(
      1,
      group.reduce((sum, { number, share }) => sum + (holders.includes(number) ? share : 0), 0),
    );
  const retainedBy = (group: Finding[], among = shares) =>
    among.reduce((sum, { holders, bytes }) => sum + bytes * partOf(group, holders), 0);
  const has = (group: Finding[], wanted: number) => group.some(({ number }) => number === wanted);
  const holds = (holder: Finding[], held: Finding[], pairs = holdings) =>
    pairs.some(([a, b]) => has(holder, a) && has(held, b));
  /** The part of what `inner` keeps alive that `outer` keeps too. */
  function overlap(inner: Group, outer: Group): number {
    const common = shares.filter(({ holders }) => partOf(outer, holders) > 0);
    return holds(outer, inner) ? 1 : retainedBy(inner, common) / retainedBy(inner) || 0;
  }

  const attached = findings.filter(({ isOnDetached }) => !isOnDetached);
  /** A listener on an element that something else has leaked is innocent, whoever added it. */
  const isOnLeakedElement = (finding: Finding) => finding.isOnDetached && holds(attached, [finding]);
  /** So is the code that makes a copy of what has leaked, such as a sorted list. */
  const isDerived = (copy: Finding) =>
    copy.isCopied && findings.some((from) => from.order < copy.order && holds([from], [copy]) && holds([copy], [from]));
  const isCulprit = (finding: Finding) => finding.wasSeen && !isOnLeakedElement(finding) && !isDerived(finding);
  const ranked = findings.toSorted(byRank);
  const bySite = groupedBy(
    ranked.filter(isCulprit).map((finding) => [finding]),
    ({ origin }) => origin?.site,
  );
  const others = ranked.filter((finding) => !isCulprit(finding)).map((finding): Group => [finding]);

  /** The browser still calls a library's object. */
  const isUndestroyed = (group: Group) => group.some(({ kind, where }) => isCallerKind(kind) && where?.library);
  /** Once a library's object has leaked, its later use is no second mistake, and neither are the parts that it is given. */
  const isUseOf = (group: Group, object: Group) =>
    ((isUndestroyed(object) && !isUndestroyed(group)) || holds(object, group, parts)) &&
    group.every(({ where }) => where?.library && object.some((part) => part.where?.library === where.library));

  const mistakes: Group[] = [];
  function place(group: Group, candidates: Group[]): void {
    const [best] = candidates
      .map((outer) => ({ outer, part: overlap(group, outer) }))
      .filter(({ part }) => part >= 0.5)
      .sort((a, b) => b.part - a.part);
    if (best) best.outer.push(...group);
    else mistakes.push(group);
  }
  const startOf = (group: Group) => Math.min(...group.map(({ order }) => order));
  bySite.sort((a, b) => Number(isUndestroyed(b)) - Number(isUndestroyed(a)) || startOf(a) - startOf(b));
  for (const group of bySite)
    place(
      group,
      mistakes.filter((object) => isUseOf(group, object)),
    );
  for (const group of others.toSorted(([a], [b]) => Number(a.isOnDetached) - Number(b.isOnDetached)))
    place(group, mistakes);

  function leakOf(group: Group): Leak {
    const [{ kind, name, where, origin, perRepeat, path, handler, callers }, ...rest] = group;
    const sumOf = (bytesOf: (finding: Finding) => number) =>
      group.reduce((sum, finding) => sum + bytesOf(finding) * finding.share, 0);
    const inHeap = Math.max(retainedBy(group) / repeats, ...group.map((part) => part.heapBytesPerRepeat * part.share));
    const flows = [...new Set(group.flatMap((finding) => finding.flows))];
    return {
      kind,
      name,
      where: where?.text ?? '',
      origin: origin?.text ?? '',
      perRepeat: rounded(perRepeat),
      bytesPerRepeat: Math.round(inHeap + sumOf(({ outsideBytesPerRepeat }) => outsideBytesPerRepeat)),
      path,
      ...(handler && { handler }),
      ...(callers.length > 0 && { callers }),
      ...(flows.length > 0 && { flows }),
      symptoms: rest.map((part) => ({
        kind: part.kind,
        name: part.name,
        where: part.where?.text ?? '',
        perRepeat: rounded(part.perRepeat),
      })),
    };
  }

  const matches = (pattern: RegExp, { name, where, origin, path }: Finding) =>
    [name, where?.text, origin?.text, path.join(' > ')].some((text) => text && text.search(pattern) >= 0);
  const isMatched = (finding: Finding) => allow.some((pattern) => matches(pattern, finding));
  /** A leak is allowed with its symptoms, but not with what the same call leaks through another library. */
  const isAllowed = (part: Finding, [head]: Group) =>
    isMatched(part) ||
    (isMatched(head) && (!part.wasSeen || part.where?.library === head.where?.library || holds([head], [part])));
  const thatAre = (allowed: boolean) =>
    mistakes
      .map((group) => group.filter((part) => isAllowed(part, group) === allowed))
      .filter((group): group is Group => group.length > 0);
  // Two calls on one line become one leak only now, so that allowing one of them does not hide the other.
  const leaksAmong = (groups: Group[]) =>
    groupedBy(groups, ({ origin }) => origin?.text)
      .map(leakOf)
      .sort((a, b) => b.bytesPerRepeat - a.bytesPerRepeat);
  return {
    leaks: leaksAmong(thatAre(false)),
    allowed: leaksAmong(thatAre(true)),
    unusedPatterns: allow
      .filter((pattern) => !findings.some((finding) => matches(pattern, finding)))
      .map(({ source }) => source),
  };
}
