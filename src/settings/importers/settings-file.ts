import { decodeText } from '../../files/text-file';
import { type ErrorKey, message, Problem, type Wording } from '../../messages/message';
import { checkSaved, type Settings } from '../schema';
import { separateSites } from '../site-entries';
import { parseSiteList, refusalOf } from '../site-list';
import { importAutoTabDiscard } from './auto-tab-discard';
import type { Imported } from './imported';
import { importMarvellousSuspender, MARVELLOUS_KEYS } from './marvellous-suspender';
import { importOwnFormat, OWN_FORMAT } from './own-format';
import { isValues } from './peer-values';
import { importPlainList } from './plain-list';

export const LARGEST_SETTINGS_FILE = 4 * 2 ** 20;
const WANTED = message('error_headroom_reads_own_settings');
const OTHER_KINDS: [start: RegExp, problem: ErrorKey][] = [
  [/^\{\\rtf/, 'error_file_rich_text_rtf'],
  [/^<(?!\w+:\/\/)/, 'error_file_html_or_xml'],
  [/^%PDF/, 'error_file_pdf'],
];

export interface ImportPreview {
  source: Wording;
  /** Sites are added to those already kept. */
  patch: Partial<Settings>;
  addedSites: Imported['sites'];
  leftOut: Wording[];
}

function importList(text: string): Imported {
  const list = importPlainList(text);
  if (!list) throw new Problem('error_text_not_list_sites', WANTED);
  return list;
}

function importJson(text: string): Imported {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new Problem('error_file_starts_as_json', (error as Error).message);
  }
  if (Array.isArray(json) && json.every((entry) => typeof entry === 'string')) return importList(json.join('\n'));
  const values = isValues(json) ? json : {};
  const { format, 'chrome.storage.local': stored } = values;
  if (format === OWN_FORMAT) return importOwnFormat(values);
  if (isValues(stored)) return importAutoTabDiscard(stored);
  if (MARVELLOUS_KEYS.some((key) => key in values)) return importMarvellousSuspender(values);
  if ('savedTabs' in values) throw new Problem('error_file_tab_wrangler_list', WANTED);
  if ('exceptionPatternsV2' in values) throw new Problem('error_file_from_tab_suspender', WANTED);
  throw new Problem('error_file_json_another_kind', WANTED);
}

function importText(text: string): Imported {
  const start = text.trim();
  if (!start) throw new Problem('error_file_empty');
  const otherKind = OTHER_KINDS.find(([form]) => form.test(start));
  if (otherKind) throw new Problem(otherKind[1], WANTED);
  const uncommented = start.replace(/^((#|\/\/).*\n\s*)+/, '');
  // A table's first cell may be a title such as "{Draft} Plan". Its leading tab is an empty cell, so it is not trimmed.
  const isJson = /^(\{\s*(["'}/]|\w+\s*:|$)|\[\s*["{[\]])/.test(uncommented);
  return isJson ? importJson(uncommented) : importList(text.replace(/^\s*\n/, ''));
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
export function previewImport(bytes: Uint8Array, current: Settings): ImportPreview {
  if (bytes.length > LARGEST_SETTINGS_FILE) throw new Problem('error_file_over_mb_which');
  const { source, settings, sites, rules = [], leftOut } = importText(decodeText(bytes).replace(/^```.*$/gm, ''));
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
  // Headroom's own file replaces these two lists.
  const ownRules = admit(valid.siteRules ?? [], [], ruled);
  const ignoredSites = (valid.ignoreSites ?? []).flatMap(separateSites).map((pattern) => ({ pattern }));
  const ignored = admit(ignoredSites, [], current.ignoreSites);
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
    leftOut: [...[kept, addedRules, ownRules, ignored].flatMap(({ refusals }) => refusals), ...leftOut],
  };
}
