import type { LeakReport } from '../../leaks-api';
import type { Located } from './places';

const LINES_AROUND = 3;
const LONGEST_LINE = 200;

/** The lines around each place whose source is known. */
export async function excerptsAt(places: Located[]): Promise<LeakReport['excerpts']> {
  const excerpts: [string, LeakReport['excerpts'][string]][] = [];
  for (const { text, line, source } of new Map(places.map((place) => [place.text, place])).values()) {
    const file = await source();
    if (!file) continue;
    const start = Math.max(file.firstLine, line - LINES_AROUND);
    const lines = file.lines
      .slice(start - file.firstLine, line + LINES_AROUND + 1 - file.firstLine)
      .map((code) => (code.length > LONGEST_LINE ? `${code.slice(0, LONGEST_LINE)}…` : code));
    excerpts.push([text, { firstLine: start + 1, line: line + 1, lines }]);
  }
  return Object.fromEntries(excerpts);
}
