import { columnScore, isAboutSites } from './headings';
import { isAddress, isNameLike } from './site-likeness';

export interface ColumnCandidate {
  index: number;
  heading: string;
  /** One for each row that has a site in this column. */
  sites: string[];
}

const share = (sites: string[], test: (site: string) => boolean) => sites.filter(test).length / (sites.length || 1);

const holdsAddresses = ({ sites }: ColumnCandidate) => share(sites, isAddress) >= 0.5;
export const holdsNames = ({ sites }: ColumnCandidate) => sites.length === 0 || share(sites, isNameLike) > 0.5;
const hasSubdomain = (site: string) => site.split('.').length > 2;
const isNamed = ({ heading }: ColumnCandidate) => columnScore(heading) > 0;
const narrowed = (columns: ColumnCandidate[], test: (column: ColumnCandidate) => boolean) =>
  columns.some(test) ? columns.filter(test) : columns;

/** Addresses decide, and then a heading. What remains is a guess, by how many of the cells look like real hosts. */
export function pickColumn(columns: ColumnCandidate[]): { column: ColumnCandidate | undefined; isUnclear: boolean } {
  // A heading counts for nothing over a column with no sites, unless the others hold mere names.
  const possible = narrowed(columns, (column) => column.sites.length > 0 || columns.every(holdsNames));
  const named = possible.filter((column) => isNamed(column) && !holdsNames(column));
  // Links among the notes, or a few stray ones, do not outweigh a column that is headed "Site".
  const isStray = (column: ColumnCandidate) =>
    !isNamed(column) &&
    named.some(({ sites }) => isAboutSites(column.heading) || column.sites.length <= sites.length / 2);
  const addressed = narrowed(possible, (column) => holdsAddresses(column) && !isStray(column));
  const finalists = narrowed(addressed, isNamed);
  const realHosts = ({ sites }: ColumnCandidate) => sites.filter((site) => !isNameLike(site)).length;
  const [column] = finalists.toSorted(
    (a, b) =>
      Number(holdsNames(a)) - Number(holdsNames(b)) ||
      columnScore(b.heading) - columnScore(a.heading) ||
      realHosts(b) - realHosts(a) ||
      b.sites.length - a.sites.length ||
      share(b.sites, hasSubdomain) - share(a.sites, hasSubdomain),
  );
  const isDisputed = column !== undefined && (isNamed(column) ? holdsNames(column) : named.length > 0);
  return { column, isUnclear: finalists.length > 1 || isDisputed };
}
