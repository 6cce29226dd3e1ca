// Tab managers and bookmark tools write each address with its page's title, and a title may name a site.
import { looksLikeSite } from '../site-entries';
import { isAddress, isNameLike } from './site-likeness';

/** A line, as its entries. */
type Line = readonly string[];

const isLowerCaseSite = (entry = '') => looksLikeSite(entry) && entry === entry.toLowerCase();
const isWholeAddress = (entry: string) => looksLikeSite(entry) && isAddress(entry);
const hasAddress = (line: Line) => line.some(isWholeAddress);
const isPlainList = (line: Line) => line.every(isLowerCaseSite);
const hasWords = (line: Line) => !line.every(looksLikeSite);

/** The lines that stand on the same side of most addresses, if most of them read as titles. */
export function titleLines(allLines: readonly Line[]): Set<Line> {
  const lines = allLines.filter((line) => line.length > 0);
  const withAddresses = lines.some(hasAddress);
  const isTitled = withAddresses ? hasAddress : isPlainList;
  // Among bare hosts, a line such as "Mail: mail.example.com" is one more of them.
  const mayBeTitle = (line: Line) => !isTitled(line) && (withAddresses || !line.some(isLowerCaseSite));
  const places = lines.flatMap((line, index) => (isTitled(line) ? index : []));
  const [above = [], below = []] = [-1, 1].map((side) =>
    places.map((place) => lines[place + side]).filter((line): line is Line => line !== undefined && mayBeTitle(line)),
  );
  const linesWithSites = lines.filter((line) => line.some(looksLikeSite)).length;
  // Bare names such as Booking.com could be hosts in a mixed list, unless the whole file is such pairs.
  const isOnlyPairs = (titles: Line[]) => titles.length > 1 && titles.length + places.length >= linesWithSites;
  const evidence = (titles: Line[]) =>
    titles.some((line) => hasWords(line) && !isLowerCaseSite(line[0])) || (withAddresses && isOnlyPairs(titles))
      ? titles.filter((line) => !isPlainList(line) && /\p{L}/u.test(line.join())).length
      : 0;
  const titles = evidence(below) > evidence(above) ? below : above;
  const isLabelled = (line: Line) => hasWords(line) && line.some(isLowerCaseSite);
  // Hosts that each have a remark are a list, whatever stands between them.
  const areRemarks = titles.every(isLabelled);
  return new Set(evidence(titles) > places.length / 2 && !areRemarks ? titles : []);
}

/** What stands beside the one address of a line, or else beside its one usual host. Empty if that is a list. */
function titleIn(line: Line): Line {
  const meant = hasAddress(line)
    ? line.filter(isWholeAddress)
    : line.filter((entry) => looksLikeSite(entry) && !isNameLike(entry));
  if (meant.length !== 1 || (meant[0] !== line[0] && meant[0] !== line.at(-1))) return [];
  const title = line.filter((entry) => entry !== meant[0]);
  // A label such as "Work:" leads a list.
  const isProse = hasWords(title.filter((entry, index) => index > 0 || !entry.endsWith(':')));
  return isProse || title.filter(looksLikeSite).every(isNameLike) ? title : [];
}

/** For each line, the names in a title that shares it with its site, as in "Booking.com: Hotels https://…". */
export function namesInTitles(lines: readonly Line[]): string[][] {
  const titles = lines.map(titleIn);
  const isLayout = titles.filter((title) => title.length > 0).length > 1;
  return titles.map((title, index) =>
    title.filter(
      (entry) => looksLikeSite(entry) && (isLayout || (isNameLike(entry) && hasAddress(lines[index] ?? []))),
    ),
  );
}
