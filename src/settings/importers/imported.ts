import type { Wording } from '../../messages/message';
import type { Settings } from '../schema';
import type { SiteRule } from '../site-rules';

/** What a file holds, in Headroom's terms. */
export interface Imported {
  source: Wording;
  settings: Partial<Omit<Settings, 'keepSites'>>;
  /** Each site as the file has it, and as a Headroom pattern of the same meaning. */
  sites: { original: string; pattern: string }[];
  /** These go after the rules that there are already. */
  rules?: SiteRule[];
  /** One sentence for each thing that cannot carry over. */
  leftOut: Wording[];
}
