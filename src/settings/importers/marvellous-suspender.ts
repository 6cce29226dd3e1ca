import { Problem } from '../../messages/message';
import type { Imported } from './imported';
import { alwaysKept, amountIn, flagIn, otherKeys, timerOf, type Values } from './peer-values';

export const MARVELLOUS_KEYS = [
  'gsTimeToSuspend',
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
  if (typeof list !== 'string') throw new Problem('error_should_text', key);
  return list.split(/\s+/).filter(Boolean);
}

/** An entry is `/regex/`, or else text to find anywhere in the address, with case and `*` taken literally. */
function patternFor(entry: string): string {
  return `re:${/^\/(.+)\/$/.exec(entry)?.[1] ?? entry.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}`;
}

export function importMarvellousSuspender(values: Values): Imported {
  const minutes = amountIn(values, 'gsTimeToSuspend', 60);
  const leftOut = [
    !flagIn(values, 'gsDontSuspendAudio', true) && alwaysKept('sound', 'gsDontSuspendAudio'),
    !flagIn(values, 'gsDontSuspendForms', true) && alwaysKept('input', 'gsDontSuspendForms'),
  ].filter((note) => note !== false);
  return {
    source: 'The Marvellous Suspender',
    rules: listIn(values, 'gsAlwaysSuspendList').map((entry) => ({
      pattern: patternFor(entry),
      discardAfterMinutes: minutes || 60,
    })),
    settings: {
      ...timerOf(minutes, flagIn(values, 'batteryCheck', false)),
      keepPinned: flagIn(values, 'gsDontSuspendPinned', true),
      keepWhileOffline: flagIn(values, 'onlineCheck', false),
    },
    sites: listIn(values, 'gsWhitelist').map((original) => ({ original, pattern: patternFor(original) })),
    leftOut: [...leftOut, ...otherKeys(values, MARVELLOUS_KEYS)],
  };
}
