import type { Wording } from '../../messages/message';
import type { Settings } from '../schema';
import type { SiteRule } from '../site-rules';

/** A table's column, counted from 0, or all of them. */
export type Column = number | 'all';

/** For a table in which more than one column could hold the sites. */
export interface ColumnChoice {
  columns: { index: number; heading: string; examples: string[] }[];
  chosen: Column;
  /** Neither addresses nor a heading settle it, so Headroom's own pick is a guess. */
  isUnclear: boolean;
}

/** What a file holds, in Headroom's terms. */
export interface Imported {
  source: Wording;
  settings: Partial<Omit<Settings, 'keepSites'>>;
  /** Each site as the file has it, and as a Headroom pattern. A caveat says how their meanings may differ. */
  sites: { original: string; pattern: string; caveat?: Wording }[];
  /** These go after the rules that there are already. */
  rules?: SiteRule[];
  /** One sentence for each thing that cannot carry over. */
  leftOut: Wording[];
  /** Doubts about the reading of the file as a whole. */
  caveats?: Wording[];
  columnChoice?: ColumnChoice;
}
