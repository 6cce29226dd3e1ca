import { InputError } from '../../files/text-file';
import type { Settings } from '../schema';
import type { Imported } from './imported';
import { isValues, type Values } from './peer-values';

export const OWN_FORMAT = 'headroom-settings';
const VERSION = 1;

export const exportSettings = (settings: Settings) =>
  `${JSON.stringify({ format: OWN_FORMAT, version: VERSION, settings }, null, 2)}\n`;

export function importOwnFormat({ version, settings }: Values): Imported {
  if (version !== VERSION)
    throw new InputError(
      `The file is in version ${JSON.stringify(version)} of the format, and this Headroom reads version ${VERSION}.`,
    );
  if (!isValues(settings)) throw new InputError('The file has no "settings".');
  const { keepSites = [], ...rest } = settings;
  if (!Array.isArray(keepSites) || keepSites.some((entry) => typeof entry !== 'string'))
    throw new InputError('"keepSites" should be a list of patterns.');
  return {
    source: 'Headroom',
    settings: rest,
    sites: keepSites.map((original) => ({ original, pattern: original })),
    leftOut: [],
  };
}
