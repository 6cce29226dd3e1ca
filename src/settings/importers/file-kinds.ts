import { decodeText } from '../../files/text-file';
import { type ErrorKey, message, Problem, type Wording } from '../../messages/message';
import { importAutoTabDiscard } from './auto-tab-discard';
import type { Column, Imported } from './imported';
import { parseJson } from './json-text';
import { importMarvellousSuspender, MARVELLOUS_KEYS } from './marvellous-suspender';
import { importOwnFormat, OWN_FORMAT } from './own-format';
import { isValues } from './peer-values';
import { importPlainList, importRecords } from './plain-list';
import { BROWSER_LISTS, EXCEPTIONS } from './policy/find-policies';
import { importPolicy } from './policy/import-policy';
import { isPropertyList, parsePropertyList } from './policy/property-list';
import { isRegistryFile, parseRegistryFile } from './policy/registry-file';
import { isRegistryScript, parseRegistryScript } from './policy/registry-script';

type Refusals = [start: RegExp, problem: ErrorKey][];

const WANTED = message('error_settings_formats_hint');
/** Tried on the first bytes, with a character for each. */
const BINARY_KINDS: Refusals = [
  [/^bplist\d/, 'error_file_is_binary_plist'],
  [/^0[\x80-\x84].{0,6}\*\x86H\x86\xf7/s, 'error_file_is_signed'],
  [/^PReg[^\w\s.]/, 'error_file_is_registry_pol'],
  [/^(PK[^ -~\s]{2}|\xd0\xcf.\xe0)/s, 'error_file_is_archive'],
  [/^%PDF/, 'error_file_is_pdf'],
];
const TEXT_KINDS: Refusals = [
  [/^\{\\rtf/, 'error_file_is_rtf'],
  [/^<(?!\w+:\/\/)/, 'error_file_is_markup'],
];
/** A table's first cell may be a title such as "{Draft} Plan". */
const JSON_START = /^(\{\s*(["'“}/]|\w+\s*:|$)|\[\s*(["{[\]]|\/[/*]))/;
const LEADING_COMMENTS = /^(\s*((#|\/\/).*\n|\/\*[\s\S]*?\*\/))*\s*/;
/** What only a policy file has at its top. */
const POLICY_KEYS = ['chromeMetadata', 'policyValues', 'chromePolicies', '3rdparty'];

/** Chrome's policies have names such as HomepageLocation. */
const isPolicyName = (key: string) => /^[A-Z]+[a-z\d]+[A-Z]\w+$/.test(key);

function refuseKinds(kinds: Refusals, start: string): void {
  const kind = kinds.find(([form]) => form.test(start));
  if (kind) throw new Problem(kind[1], WANTED);
}

function orRefuse(imported: Imported | undefined, problem: ErrorKey, value: Wording): Imported {
  if (!imported) throw new Problem(problem, value);
  return imported;
}

function importList(text: string, column?: Column): Imported {
  const list = orRefuse(importPlainList(text, column), 'error_text_not_site_list', WANTED);
  // A script or a playbook may set other policies too, such as a list of sites to block.
  const caveat = BROWSER_LISTS.filter((name) => text.includes(name)).map((name) =>
    message('error_policy_read_as_list', name),
  );
  return { ...list, caveats: [...caveat, ...(list.caveats ?? [])] };
}

const importPolicyFile = (tree: unknown) => orRefuse(importPolicy(tree), 'error_policy_has_no_list', EXCEPTIONS);

function importScript(text: string): Imported {
  const { registry, caveats } = parseRegistryScript(text);
  const imported = importPolicyFile(registry.contents());
  const displaced = registry.displaced().map((value) => message('error_registry_value_displaced', value.slice(0, 80)));
  return { ...imported, leftOut: [...displaced, ...imported.leftOut], caveats };
}

function importJson(json: unknown, column?: Column): Imported {
  if (Array.isArray(json) && json.every((entry) => typeof entry === 'string'))
    return importList(json.join('\n'), column);
  const values = isValues(json) ? json : {};
  const { format, 'chrome.storage.local': stored } = values;
  if (format === OWN_FORMAT) return importOwnFormat(values);
  if (isValues(stored)) return importAutoTabDiscard(stored);
  if (MARVELLOUS_KEYS.some((key) => key in values)) return importMarvellousSuspender(values);
  if ('savedTabs' in values) throw new Problem('error_file_is_tab_wranglers', WANTED);
  if ('exceptionPatternsV2' in values) throw new Problem('error_file_is_tab_suspenders', WANTED);
  const keys = Object.keys(values);
  const isPolicy = keys.some((key) => POLICY_KEYS.includes(key)) || (keys.length > 0 && keys.every(isPolicyName));
  if (isPolicy) return importPolicyFile(values);
  const isRecords = Array.isArray(json) && json.every(isValues);
  const imported = importPolicy(json) ?? (isRecords ? importRecords(json, column) : undefined);
  return orRefuse(imported, 'error_file_is_other_json', WANTED);
}

function importText(text: string, column?: Column): Imported {
  if (!text.trim()) throw new Problem('error_file_empty');
  if (isRegistryFile(text)) return importPolicyFile(parseRegistryFile(text));
  if (isRegistryScript(text)) return importScript(text);
  if (isPropertyList(text)) return importPolicyFile(parsePropertyList(text));
  refuseKinds(TEXT_KINDS, text.trim());
  const uncommented = text.replace(LEADING_COMMENTS, (comments) => comments.replace(/[^\n]/g, ' '));
  if (JSON_START.test(uncommented.trim())) return importJson(parseJson(uncommented), column);
  // A table's leading tab is an empty cell, so it is not trimmed.
  return importList(text.replace(/^\s*\n/, ''), column);
}

/** Tells the kind of a file by what it holds, never by its name, and reads it. */
export function importFile(bytes: Uint8Array, column?: Column): Imported {
  refuseKinds(BINARY_KINDS, String.fromCharCode(...bytes.subarray(0, 32)));
  try {
    return importText(decodeText(bytes).replace(/^```.*$/gm, ''), column);
  } catch (error) {
    // The readers of nested formats recurse, and run out of stack.
    throw error instanceof RangeError ? new Problem('error_file_nested_too_deeply') : error;
  }
}
