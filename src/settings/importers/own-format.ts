import { Problem } from '../../messages/message';
import type { Settings } from '../schema';
import { separateSites } from '../site-entries';
import type { Imported } from './imported';
import { isValues, notAList, type Values } from './peer-values';

export const OWN_FORMAT = 'headroom-settings';
const VERSION = 1;

export const exportSettings = (settings: Settings) =>
  `${JSON.stringify({ format: OWN_FORMAT, version: VERSION, settings }, null, 2)}\n`;

export function importOwnFormat({ version, settings }: Values): Imported {
  if (version === undefined || version === null) throw new Problem('error_file_version_missing', VERSION);
  if (version !== VERSION && version !== String(VERSION))
    throw new Problem('error_file_version_unknown', JSON.stringify(version), VERSION);
  if (!isValues(settings)) throw new Problem('error_file_lacks_settings');
  const { keepSites = [], ...rest } = settings;
  if (!Array.isArray(keepSites) || keepSites.some((entry) => typeof entry !== 'string')) throw notAList('keepSites');
  return {
    source: 'Headroom',
    settings: rest,
    // Release 0.1.0 saved some entries that hold several sites.
    sites: keepSites.flatMap((original) => separateSites(original).map((pattern) => ({ original, pattern }))),
    leftOut: [],
  };
}
