import * as v from 'valibot';
import { type Message, message } from '../messages/message';
import { SETTINGS } from './declarations';
import { type Kind, RULE_FIELDS } from './kinds';
import { parseSiteList, siteListProblem } from './site-list';

export const SITE_LISTS = ['keepSites', 'ignoreSites'] as const;

export type SettingName = keyof typeof SETTINGS;
export type Settings = { readonly [Name in SettingName]: (typeof SETTINGS)[Name]['byDefault'] };
export type SwitchName = { [Name in SettingName]: Settings[Name] extends boolean ? Name : never }[SettingName];

export const DEFAULT_SETTINGS = Object.fromEntries(
  Object.entries(SETTINGS).map(([name, { byDefault }]) => [name, byDefault]),
) as Settings;

/** Which of the facts that cost a call to read these settings depend on. */
export const surroundingsWanted = ({ keepGroups, collapsedAfterMinutes, discardMinimized }: Settings) => ({
  groups: keepGroups.length > 0 || collapsedAfterMinutes !== null,
  minimized: discardMinimized,
});

/** The valid settings among values that nobody can be asked to correct. One bad site does not void its list. */
export function salvageSettings(values: object): Partial<Settings> {
  const salvaged: Record<string, unknown> = { ...values };
  for (const name of SITE_LISTS) {
    const list = salvaged[name];
    if (!Array.isArray(list)) continue;
    const entries = list.map(String);
    const parsed = parseSiteList(entries, entries);
    salvaged[name] = entries.filter((_, index) => !(parsed[index] instanceof Error));
  }
  if (Array.isArray(salvaged.siteRules))
    salvaged.siteRules = salvaged.siteRules.filter((rule) => 'siteRules' in checkSaved({ siteRules: [rule] }).valid);
  return checkSaved(salvaged).valid;
}

function patternsIn(name: string, values: Partial<Settings>): string[] {
  if (name === 'siteRules') return values.siteRules?.map(({ pattern }) => pattern) ?? [];
  return name === 'keepSites' || name === 'ignoreSites' ? (values[name] ?? []) : [];
}

/** Checks values that are in force already, whose patterns need only be readable. */
export const checkSaved = (values: object) => checkSettings(values, values);

/**
 * Splits untrusted values into the valid settings and one message, naming the field, for each of the rest. Patterns
 * that are not among the `saved` ones are also checked for mistakes.
 */
export function checkSettings(
  values: object,
  saved: Partial<Settings> = {},
): { valid: Partial<Settings>; problems: Message[] } {
  const valid: Record<string, unknown> = {};
  const problems: Message[] = [];
  for (const [name, value] of Object.entries(values)) {
    if (!Object.hasOwn(SETTINGS, name)) {
      problems.push(message('error_setting_unknown', name));
      continue;
    }
    const kind: Kind = SETTINGS[name as SettingName].kind;
    const result = v.safeParse(kind.schema, value);
    const problem = result.success
      ? siteListProblem(patternsIn(name, { [name]: result.output }), patternsIn(name, saved))
      : (RULE_FIELDS.get(result.issues[0].path?.at(-1)?.key) ?? kind).problem;
    if (problem) problems.push(message('error_setting_invalid', name, problem));
    else valid[name] = result.output;
  }
  return { valid, problems };
}
