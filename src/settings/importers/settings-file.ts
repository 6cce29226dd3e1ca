import { dequal } from 'dequal';
import { isWindows1252 } from '../../files/text-file';
import { message, Problem, type Wording } from '../../messages/message';
import { checkSaved, type Settings } from '../schema';
import { separateSites } from '../site-entries';
import { parseSiteList, refusalOf } from '../site-list';
import { caveatOf } from '../site-pattern';
import { plainRule } from '../site-rules';
import { importFile } from './file-kinds';
import type { Column, ColumnChoice, Imported } from './imported';

export const LARGEST_SETTINGS_FILE = 4 * 2 ** 20;

export interface ImportPreview {
  source: Wording;
  /** Sites are added to those already kept. */
  patch: Partial<Settings>;
  addedSites: Imported['sites'];
  leftOut: Wording[];
  /** What carries over, but perhaps not as it was meant. */
  caveats: Wording[];
  columnChoice?: ColumnChoice;
}

/** A file does not say which legacy encoding it is in, so letters outside ASCII may have been misread. */
function encodingCaveats(bytes: Uint8Array, sites: Imported['sites']): Wording[] {
  const accented = sites.map(({ original }) => original).filter((site) => /\P{ASCII}/u.test(site));
  return accented.length > 0 && isWindows1252(bytes) ? [message('error_encoding_guessed', accented.join(', '))] : [];
}

/** Parts the items into those whose pattern can follow `earlier` in a list, and a message for each of the rest. */
function admit<T extends { pattern: string; original?: string }>(items: T[], earlier: string[], saved = earlier) {
  const parsed = parseSiteList([...earlier, ...items.map(({ pattern }) => pattern)], saved).slice(earlier.length);
  return {
    admitted: items.filter((_, i) => !(parsed[i] instanceof Error)),
    refusals: items.flatMap(({ pattern, original = pattern }, i) =>
      parsed[i] instanceof Error ? refusalOf(original, parsed[i]) : [],
    ),
  };
}

/** Works out what a file would change, and changes nothing. Throws a `Problem` that names what is wrong with it. */
export function previewImport(bytes: Uint8Array, current: Settings, column?: Column): ImportPreview {
  if (bytes.length > LARGEST_SETTINGS_FILE) throw new Problem('error_file_too_large');
  const { source, settings, sites, rules = [], leftOut, caveats = [], columnChoice } = importFile(bytes, column);
  const { valid, problems } = checkSaved(settings);
  if (problems[0]) throw new Problem(problems[0].key, ...problems[0].values);

  const known = new Set(current.keepSites);
  const fresh = sites.filter(({ pattern }) => !known.has(pattern) && known.add(pattern));
  const kept = admit(fresh, current.keepSites);
  const ruled = current.siteRules.map(({ pattern }) => pattern);
  const addedRules = admit(
    rules.filter(({ pattern }) => !ruled.includes(pattern)),
    ruled,
  );
  const outruled = rules.filter(
    (rule) => ruled.includes(rule.pattern) && !current.siteRules.some((own) => dequal(plainRule(own), rule)),
  );
  // Headroom's own file replaces these two lists.
  const ownRules = admit(valid.siteRules ?? [], [], ruled);
  const ignoredSites = (valid.ignoreSites ?? []).flatMap(separateSites).map((pattern) => ({ pattern }));
  const ignored = admit(ignoredSites, [], current.ignoreSites);
  const parts = [kept, addedRules, ownRules, ignored];
  return {
    source,
    patch: {
      ...valid,
      ...(valid.siteRules && { siteRules: ownRules.admitted }),
      ...(valid.ignoreSites && { ignoreSites: ignored.admitted.map(({ pattern }) => pattern) }),
      ...(kept.admitted.length > 0 && {
        keepSites: [...current.keepSites, ...kept.admitted.map(({ pattern }) => pattern)],
      }),
      ...(addedRules.admitted.length > 0 && { siteRules: [...current.siteRules, ...addedRules.admitted] }),
    },
    addedSites: kept.admitted,
    leftOut: [
      ...parts.flatMap(({ refusals }) => refusals),
      ...outruled.map(({ pattern }) => message('error_rule_exists', pattern)),
      ...leftOut,
    ],
    caveats: [
      ...caveats,
      ...kept.admitted.flatMap(({ caveat }) => caveat ?? []),
      ...parts.flatMap(({ admitted }) => admitted.flatMap(({ pattern }) => caveatOf(pattern) ?? [])),
      ...encodingCaveats(bytes, kept.admitted),
    ],
    columnChoice,
  };
}
