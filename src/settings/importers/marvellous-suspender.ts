import { InputError } from '../../files/text-file';
import type { Imported } from './imported';
import { amountIn, flagIn, otherKeys, type Values } from './peer-values';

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
  if (typeof list !== 'string') throw new InputError(`"${key}" should be text.`);
  return list.split(/\s+/).filter(Boolean);
}

/** An entry is `/regex/`, or else text to find anywhere in the address, with case and `*` taken literally. */
function patternFor(entry: string): string {
  return `re:${/^\/(.+)\/$/.exec(entry)?.[1] ?? entry.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}`;
}

export function importMarvellousSuspender(values: Values): Imported {
  const always = listIn(values, 'gsAlwaysSuspendList');
  const leftOut = [
    always.length > 0 && `Headroom has no list of sites to always suspend: ${always.join(', ')}.`,
    !flagIn(values, 'gsDontSuspendAudio', true) && 'Headroom always keeps tabs that play sound (gsDontSuspendAudio).',
    !flagIn(values, 'gsDontSuspendForms', true) &&
      'Headroom always keeps tabs with unsaved input (gsDontSuspendForms).',
    flagIn(values, 'batteryCheck', false) && 'Headroom does not wait for battery power (batteryCheck).',
  ].filter((note) => note !== false);
  return {
    source: 'The Marvellous Suspender',
    settings: {
      discardAfterMinutes: amountIn(values, 'gsTimeToSuspend', 60),
      keepPinned: flagIn(values, 'gsDontSuspendPinned', true),
      keepWhileOffline: flagIn(values, 'onlineCheck', false),
    },
    sites: listIn(values, 'gsWhitelist').map((original) => ({ original, pattern: patternFor(original) })),
    leftOut: [...leftOut, ...otherKeys(values, MARVELLOUS_KEYS)],
  };
}
