import * as v from 'valibot';

function amount(unit: string, most: number) {
  const message = `must be a number of ${unit} from 0 to ${most}`;
  return v.pipe(v.number(message), v.minValue(0, message), v.maxValue(most, message));
}

const minutes = amount('minutes', 5_256_000);
const megabytes = amount('MB', 2 ** 30);
const onOff = v.boolean('must be true or false');

const FIELDS = {
  discardAfterMinutes: minutes,
  adaptive: onOff,
  protectRecentMinutes: minutes,
  keepFreeMB: v.nullable(megabytes),
  tabBudgetMB: megabytes,
  keepSites: v.array(v.string('must be a list of patterns'), 'must be a list of patterns'),
  freeze: onOff,
};

export type Settings = Readonly<v.InferOutput<v.ObjectSchema<typeof FIELDS, undefined>>>;
export type SettingName = keyof Settings;

export const DEFAULT_SETTINGS: Settings = {
  discardAfterMinutes: 60,
  adaptive: true,
  protectRecentMinutes: 10,
  keepFreeMB: null,
  tabBudgetMB: 0,
  keepSites: [],
  freeze: false,
};

/** Splits untrusted values into the valid settings and one sentence, naming the field, for each of the rest. */
export function checkSettings(values: object): { valid: Partial<Settings>; problems: string[] } {
  const valid: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [name, value] of Object.entries(values)) {
    if (!Object.hasOwn(FIELDS, name)) {
      problems.push(`${name} is not a setting.`);
      continue;
    }
    const result = v.safeParse(FIELDS[name as SettingName], value);
    if (result.success) valid[name] = result.output;
    else problems.push(`${name} ${result.issues[0].message}.`);
  }
  return { valid, problems };
}
