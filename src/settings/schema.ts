import * as v from 'valibot';
import { parseSiteList, siteListProblem } from './site-list';

const amount = (most: number, messageFor: (most: number) => string) =>
  v.pipe(v.number(messageFor(most)), v.minValue(0, messageFor(most)), v.maxValue(most, messageFor(most)));

const minutes = amount(5_256_000, (most) => `It must be a number of minutes from 0 to ${most}.`);
const megabytes = amount(2 ** 30, (most) => `It must be a number of MB from 0 to ${most}.`);
const concurrency = 'It must be a whole number from 1 to 16.';
const onOff = v.boolean('It must be true or false.');

const patterns = 'It must be a list of patterns.';
const siteList = v.array(v.string(patterns), patterns);
export const SITE_LISTS = ['keepSites', 'ignoreSites'] as const;

const ruleForm = 'It must be a list of { pattern, discardAfterMinutes, ignoreInput }.';
const titles = 'It must be a list of titles.';

const FIELDS = {
  discardAfterMinutes: minutes,
  adaptive: onOff,
  maybeUnsavedAfterMinutes: minutes,
  protectRecentMinutes: minutes,
  keepFreeMB: v.nullable(megabytes),
  tabBudgetMB: megabytes,
  keepSites: siteList,
  ignoreSites: siteList,
  siteRules: v.array(
    v.strictObject(
      { pattern: v.string(ruleForm), discardAfterMinutes: v.optional(minutes), ignoreInput: v.optional(onOff) },
      ruleForm,
    ),
    ruleForm,
  ),
  keepGroups: v.pipe(v.array(v.pipe(v.string(titles), v.maxLength(200, titles)), titles), v.maxLength(1000, titles)),
  collapsedAfterMinutes: v.nullable(minutes),
  onBatteryAfterMinutes: v.nullable(minutes),
  discardMinimized: onOff,
  freeze: onOff,
  discardAtStartup: onOff,
  loadConcurrency: v.pipe(
    v.number(concurrency),
    v.integer(concurrency),
    v.minValue(1, concurrency),
    v.maxValue(16, concurrency),
  ),
  badge: onOff,
  keepPinned: onOff,
  keepPausedMedia: onOff,
  keepPdfs: onOff,
  keepWebApps: onOff,
  keepWhileOffline: onOff,
  keepNotifying: onOff,
  keepUpdating: onOff,
  keepTypedText: onOff,
};

export type Settings = Readonly<v.InferOutput<v.ObjectSchema<typeof FIELDS, undefined>>>;
export type SettingName = keyof Settings;
export type SwitchName = { [Name in SettingName]: Settings[Name] extends boolean ? Name : never }[SettingName];

export const DEFAULT_SETTINGS: Settings = {
  discardAfterMinutes: 60,
  adaptive: true,
  maybeUnsavedAfterMinutes: 1440,
  protectRecentMinutes: 10,
  keepFreeMB: null,
  tabBudgetMB: 0,
  keepSites: [],
  ignoreSites: [],
  siteRules: [],
  keepGroups: [],
  collapsedAfterMinutes: null,
  onBatteryAfterMinutes: null,
  discardMinimized: false,
  freeze: false,
  discardAtStartup: false,
  loadConcurrency: 3,
  badge: false,
  keepPinned: true,
  keepPausedMedia: true,
  keepPdfs: true,
  keepWebApps: true,
  keepWhileOffline: true,
  keepNotifying: true,
  keepUpdating: true,
  keepTypedText: true,
};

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
): { valid: Partial<Settings>; problems: string[] } {
  const valid: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [name, value] of Object.entries(values)) {
    if (!Object.hasOwn(FIELDS, name)) {
      problems.push(`${name} is not a setting.`);
      continue;
    }
    const result = v.safeParse(FIELDS[name as SettingName], value);
    const problem = result.success
      ? siteListProblem(patternsIn(name, { [name]: result.output }), patternsIn(name, saved))
      : result.issues[0].message;
    if (problem) problems.push(`The setting ${name} is not valid. ${problem}`);
    else valid[name] = result.output;
  }
  return { valid, problems };
}
