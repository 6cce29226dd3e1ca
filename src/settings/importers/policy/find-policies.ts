// Every form of policy file nests its policies in wrappers of its own: registry keys, profile payloads, the sections of
// an export. So policies are found by name, at any depth.
import { SETTINGS } from '../../declarations';
import type { SettingName } from '../../schema';
import { isValues, type Values } from '../peer-values';
import { unwrapped } from './policy-values';

export const EXCEPTIONS = 'TabDiscardingExceptions';
export const EDGE_EXCEPTIONS = 'SleepingTabsBlockedForUrls';
/** The browsers' own lists of sites to keep loaded. */
export const BROWSER_LISTS = [EXCEPTIONS, EDGE_EXCEPTIONS] as const;

export interface BrowserPolicy {
  name: SettingName | (typeof BROWSER_LISTS)[number];
  /** As the file has it, perhaps still wrapped. */
  value: unknown;
  isRecommended: boolean;
}

interface Findings {
  policies: BrowserPolicy[];
  /** The names of what stands beside them. */
  others: string[];
}

/** Keys that describe the file, and set nothing. */
const DESCRIPTIVE =
  /^(Payload[A-Z]\w*|mcx_data_timestamp|chromeMetadata|policyExportTime|policyIds|status|name|state)$/;

export const isSetting = (name: string): name is SettingName => Object.hasOwn(SETTINGS, name);

/** Headroom's id differs between installs, so its names identify it. One word such as `badge` could be anyone's. */
function isHeadrooms(values: Values): boolean {
  const names = Object.keys(values).filter((name) => !DESCRIPTIVE.test(name) && name !== 'recommended');
  return names.every(isSetting) || names.some((name) => isSetting(name) && /[A-Z]/.test(name));
}

const merged = (all: Findings[]): Findings => ({
  policies: all.flatMap(({ policies }) => policies),
  others: all.flatMap(({ others }) => others),
});

/** A part with no policy in it is named once, as a whole. */
const orNamed = (found: Findings, name: unknown): Findings =>
  found.policies.length > 0
    ? found
    : { policies: [], others: typeof name === 'string' && !DESCRIPTIVE.test(name) ? [name] : [] };

export function findPolicies(tree: unknown, path: readonly string[] = []): Findings {
  if (Array.isArray(tree))
    return merged(tree.map((item) => orNamed(findPolicies(item, path), isValues(item) && item.PayloadType)));
  if (!isValues(tree)) return merged([]);

  const here = typeof tree.PayloadType === 'string' ? [...path, tree.PayloadType] : path;
  const isRecommended = here.some((name) => /^recommended$/i.test(name));
  const mayHoldSettings = here.some((name) => /extension/i.test(name)) || here.every((name) => name === 'recommended');
  const holdsSettings = mayHoldSettings && isHeadrooms(tree);
  return merged(
    Object.entries(tree).map(([key, value]) => {
      const list = BROWSER_LISTS.find((name) => name.toLowerCase() === key.toLowerCase());
      if (list) return { policies: [{ name: list, value, isRecommended }], others: [] };
      if (holdsSettings && isSetting(key)) return { policies: [{ name: key, value, isRecommended }], others: [] };
      const isEmpty = isValues(value) && Object.keys(value).length === 0;
      return orNamed(findPolicies(unwrapped(value), [...here, key]), !isEmpty && key);
    }),
  );
}
