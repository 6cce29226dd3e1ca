import { message, Problem, type Wording } from '../../messages/message';

export type Values = Record<string, unknown>;

export const isValues = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const notAList = (key: string) => new Problem('error_field_not_text_list', key);

export function flagIn(values: Values, key: string, fallback: boolean): boolean {
  const value = values[key] ?? fallback;
  if (typeof value !== 'boolean') throw new Problem('error_field_not_boolean', key, JSON.stringify(value));
  return value;
}

export function amountIn(values: Values, key: string, fallback: number): number {
  const value = values[key] ?? fallback;
  const amount = typeof value === 'string' && value.trim() ? Number(value) : value;
  if (typeof amount !== 'number' || !(amount >= 0))
    throw new Problem('error_field_not_number', key, JSON.stringify(value));
  return amount;
}

/** Names the keys that no importer rule has dealt with. */
export function otherKeys(values: Values, handled: readonly string[]): Wording[] {
  const others = Object.keys(values).filter((key) => !handled.includes(key));
  return others.length > 0 ? [message('error_settings_without_counterpart', others.join(', '))] : [];
}

export const alwaysKept = (what: 'sound' | 'input', key: string) =>
  what === 'sound' ? message('error_sound_always_kept', key) : message('error_input_always_kept', key);

/** A site's rule holds on mains power too. */
export const batteryLeftOut = (key: string, onlyOnBattery: boolean, rules: readonly unknown[]) =>
  onlyOnBattery && rules.length > 0 ? [message('error_rules_ignore_battery', key)] : [];

/** A timer that runs only on battery is Headroom's turned off, with a delay for the battery. */
export const timerOf = (minutes: number, onlyOnBattery: boolean) =>
  onlyOnBattery && minutes > 0
    ? { discardAfterMinutes: 0, onBatteryAfterMinutes: minutes }
    : { discardAfterMinutes: minutes };
