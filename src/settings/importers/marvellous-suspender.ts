import { message, Problem } from '../../messages/message';
import type { Imported } from './imported';
import { alwaysKept, amountIn, batteryLeftOut, flagIn, otherKeys, timerOf, type Values } from './peer-values';

export const MARVELLOUS_KEYS = [
  'gsTimeToSuspend',
  'gsTimeToSuspendOnBattery',
  'gsDontSuspendAppWindows',
  'gsDontSuspendPinned',
  'gsDontSuspendForms',
  'gsDontSuspendAudio',
  'onlineCheck',
  'batteryCheck',
  'gsWhitelist',
  'gsAlwaysSuspendList',
];

function listIn(values: Values, key: string): string[] {
  const list = values[key] ?? '';
  if (typeof list !== 'string') throw new Problem('error_field_not_text', key);
  return list.split(/\s+/).filter(Boolean);
}

/** An entry is `/regex/`, or else text to find anywhere in the address, with case and `*` taken literally. */
function patternFor(entry: string): string {
  return `re:${/^\/(.+)\/$/.exec(entry)?.[1] ?? entry.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}`;
}

/** Its delay on battery replaces the usual one, where Headroom's can only shorten it. Empty text means no such delay. */
function timersIn(values: Values, minutes: number): Pick<Imported, 'settings' | 'leftOut'> {
  const key = 'gsTimeToSuspendOnBattery';
  const onBattery = values[key] === '' ? minutes : amountIn(values, key, minutes);
  if (flagIn(values, 'batteryCheck', false)) return { settings: timerOf(onBattery, true), leftOut: [] };
  const isShorter = onBattery > 0 && (minutes === 0 || onBattery < minutes);
  return {
    settings: { discardAfterMinutes: minutes, ...(isShorter && { onBatteryAfterMinutes: onBattery }) },
    leftOut: isShorter || onBattery === minutes ? [] : [message('error_battery_delay_too_long', key)],
  };
}

export function importMarvellousSuspender(values: Values): Imported {
  const minutes = amountIn(values, 'gsTimeToSuspend', 60);
  const timers = timersIn(values, minutes);
  const rules = listIn(values, 'gsAlwaysSuspendList').map((entry) => ({
    pattern: patternFor(entry),
    discardAfterMinutes: minutes || 60,
  }));
  const leftOut = [
    ...batteryLeftOut('batteryCheck', flagIn(values, 'batteryCheck', false), rules),
    !flagIn(values, 'gsDontSuspendAudio', true) && alwaysKept('sound', 'gsDontSuspendAudio'),
    !flagIn(values, 'gsDontSuspendForms', true) && alwaysKept('input', 'gsDontSuspendForms'),
  ].filter((note) => note !== false);
  return {
    source: 'The Marvellous Suspender',
    rules,
    settings: {
      ...timers.settings,
      ...('gsDontSuspendAppWindows' in values && { keepWebApps: flagIn(values, 'gsDontSuspendAppWindows', true) }),
      keepPinned: flagIn(values, 'gsDontSuspendPinned', true),
      keepWhileOffline: flagIn(values, 'onlineCheck', false),
    },
    sites: listIn(values, 'gsWhitelist').map((original) => ({ original, pattern: patternFor(original) })),
    leftOut: [...timers.leftOut, ...leftOut, ...otherKeys(values, MARVELLOUS_KEYS)],
  };
}
