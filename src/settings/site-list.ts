import { type Message, message } from '../messages/message';
import { mistakeIn } from './pattern-mistakes';
import { PatternError, parseSitePattern, type SitePattern } from './site-pattern';

const MOST_PATTERNS = 1000;
/** Bounds the time that one address can take against the whole list. */
const MOST_REGEX_COST = 5000;

/**
 * For each entry, its pattern or the reason it is refused. A mistake in an entry that is already `saved` is let pass,
 * so that a stricter check never costs anyone a pattern or blocks a change to the rest of the list.
 */
export function parseSiteList(
  entries: readonly string[],
  saved: readonly string[] = [],
): (SitePattern | PatternError)[] {
  const excused = new Set(saved);
  let cost = 0;
  return entries.map((entry, index) => {
    if (index >= MOST_PATTERNS) return new PatternError('error_too_many_patterns', MOST_PATTERNS);
    const mistake = excused.has(entry) ? undefined : mistakeIn(entry.trim());
    if (mistake) return new PatternError(mistake);
    try {
      const pattern = parseSitePattern(entry);
      if (cost + pattern.cost > MOST_REGEX_COST) return new PatternError('error_regexes_too_large');
      cost += pattern.cost;
      return pattern;
    } catch (error) {
      if (error instanceof PatternError) return error;
      throw error;
    }
  });
}

const parsedLists = new WeakMap<readonly string[], ReturnType<typeof parseSiteList>>();

function parsedOnce(entries: readonly string[]) {
  const parsed = parsedLists.get(entries) ?? parseSiteList(entries, entries);
  parsedLists.set(entries, parsed);
  return parsed;
}

export const refusalOf = (entry: string, { text }: PatternError) =>
  message('error_pattern_unusable', entry.slice(0, 80), text);

/** For each entry, why it is refused, if it is. */
export const refusalsIn = (entries: readonly string[], saved: readonly string[]) =>
  parseSiteList(entries, saved).map((pattern) => (pattern instanceof PatternError ? pattern.text : undefined));

/** Why the first entry that is refused cannot be used. */
export function siteListProblem(entries: readonly string[], saved: readonly string[] = []): Message | undefined {
  const parsed = parseSiteList(entries, saved);
  const index = parsed.findIndex((pattern) => pattern instanceof PatternError);
  return index < 0 ? undefined : refusalOf(entries[index] as string, parsed[index] as PatternError);
}

/** Entries that are refused match nothing. */
export function siteMatcher(entries: readonly string[]): (address: string) => boolean {
  const parsed = parsedOnce(entries);
  return (address) => {
    const url = URL.parse(address);
    return url !== null && parsed.some((pattern) => !(pattern instanceof PatternError) && pattern.matches(url));
  };
}

/** The list as Chrome's match patterns, as far as those can say it. */
export function matchPatternsFor(entries: readonly string[]): string[] {
  const patterns = parsedOnce(entries).flatMap((pattern) =>
    pattern instanceof PatternError ? [] : (pattern.covering ?? []),
  );
  return [...new Set(patterns)];
}
