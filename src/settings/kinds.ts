// The kinds of value that a setting can have.
import * as v from 'valibot';
import { type Message, message } from '../messages/message';

export interface Kind<Value = unknown> {
  schema: v.GenericSchema<unknown, Value>;
  /** What a value that fails the schema is told. */
  problem: Message;
  /** The same, in the subset of JSON Schema that Chrome takes for an administrator's policy. */
  managed: { type: string; items?: object };
}

const amount = (most: number, problem: 'error_expected_minutes' | 'error_expected_megabytes') => ({
  schema: v.pipe(v.number(), v.minValue(0), v.maxValue(most)),
  problem: message(problem, most),
  managed: { type: 'number' },
});

export const minutes: Kind<number> = amount(5_256_000, 'error_expected_minutes');
export const megabytes: Kind<number> = amount(2 ** 30, 'error_expected_megabytes');

const MOST_TABS = 10_000;

export const tabCount: Kind<number> = {
  schema: v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MOST_TABS)),
  problem: message('error_expected_tab_count', MOST_TABS),
  managed: { type: 'number' },
};

export const smallCount: Kind<number> = {
  schema: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(16)),
  problem: message('error_expected_small_count'),
  managed: { type: 'number' },
};

export const onOff: Kind<boolean> = {
  schema: v.boolean(),
  problem: message('error_expected_boolean'),
  managed: { type: 'boolean' },
};

export const sites: Kind<string[]> = {
  schema: v.array(v.string()),
  problem: message('error_expected_patterns'),
  managed: { type: 'array', items: { type: 'string' } },
};

export const LONGEST_TITLE = 200;
export const MOST_TITLES = 1000;

export const titles: Kind<string[]> = {
  schema: v.pipe(v.array(v.pipe(v.string(), v.maxLength(LONGEST_TITLE))), v.maxLength(MOST_TITLES)),
  problem: message('error_expected_titles'),
  managed: { type: 'array', items: { type: 'string' } },
};

const rule = v.strictObject({
  pattern: v.string(),
  discardAfterMinutes: v.optional(minutes.schema),
  ignoreInput: v.optional(onOff.schema),
});

export const rules: Kind<v.InferOutput<typeof rule>[]> = {
  schema: v.array(rule),
  problem: message('error_expected_site_rules'),
  managed: {
    type: 'array',
    items: {
      type: 'object',
      properties: { pattern: { type: 'string' }, discardAfterMinutes: minutes.managed, ignoreInput: onOff.managed },
    },
  },
};

/** A rule's delay or switch is refused in the words of its own kind. */
export const RULE_FIELDS: ReadonlyMap<unknown, Kind> = new Map<unknown, Kind>([
  ['discardAfterMinutes', minutes],
  ['ignoreInput', onOff],
]);

export const orNull = <Value>(kind: Kind<Value>): Kind<Value | null> => ({ ...kind, schema: v.nullable(kind.schema) });
