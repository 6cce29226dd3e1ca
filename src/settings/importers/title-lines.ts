// Tab managers and bookmark tools write each address with its page's title, and a title may name a site.
import { looksLikeSite } from '../site-entries';
import { isAddress } from './site-likeness';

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
  const evidence = (titles: Line[]) =>
    titles.some((line) => hasWords(line) && !isLowerCaseSite(line[0])) || (withAddresses && titles.length > 1)
      ? titles.filter((line) => !isPlainList(line) && /\p{L}/u.test(line.join())).length
      : 0;
  const titles = evidence(below) > evidence(above) ? below : above;
  const isLabelled = (line: Line) => hasWords(line) && line.some(isLowerCaseSite);
  // Hosts that each have a remark are a list, whatever stands between them.
  const areRemarks = titles.every(isLabelled);
  return new Set(evidence(titles) > places.length / 2 && !areRemarks ? titles : []);
}

/** The names in a title that shares its line with the address, as in "Booking.com: Hotels https://…". */
export function namesInTitle(line: Line): string[] {
  if (line.filter(isWholeAddress).length !== 1) return [];
  const title = line.filter((entry) => !isWholeAddress(entry));
  return title.filter((entry) => looksLikeSite(entry) && (hasWords(title) || !isLowerCaseSite(entry)));
}
