import { InputError } from '../../files/text-file';
import type { Imported } from './imported';
import { amountIn, flagIn, otherKeys, type Values } from './peer-values';

const HANDLED = [
  'period',
  'pinned',
  'audio',
  'form',
  'online',
  'battery',
  'mode',
  'whitelist',
  'whitelist-url',
  'force.hostnames',
];

function listIn(values: Values, key: string): string[] {
  const list = values[key] ?? [];
  if (!Array.isArray(list) || list.some((entry) => typeof entry !== 'string'))
    throw new InputError(`"${key}" should be a list of text.`);
  return list.filter(Boolean);
}

/** An export holds only the keys that were stored, so the rest take that extension's defaults. */
export function importAutoTabDiscard(values: Values): Imported {
  const leftOut: string[] = [];
  const sites = listIn(values, 'whitelist').flatMap((original) => {
    if (original.startsWith('re:')) return { original, pattern: original };
    // A plain entry is compared with the whole host name, so it leaves out subdomains.
    if (!original.includes('*') && URL.parse(`http://${original}`)?.hostname === original)
      return { original, pattern: `.${original}` };
    leftOut.push(`"${original}" is not an exact host name, so it matched nothing in Auto Tab Discard.`);
    return [];
  });

  const onlyListed = values.mode === 'url-based';
  if (onlyListed) leftOut.push('Headroom has no mode that discards only listed sites, so the timer is left as it is.');
  for (const [key, meaning] of [
    ['whitelist-url', 'to discard'],
    ['force.hostnames', 'to discard at every switch'],
  ] as const) {
    const entries = listIn(values, key);
    if (entries.length > 0) leftOut.push(`Headroom has no list of sites ${meaning} (${key}): ${entries.join(', ')}.`);
  }
  if (!flagIn(values, 'audio', true)) leftOut.push('Headroom always keeps tabs that play sound (audio).');
  if (!flagIn(values, 'form', true)) leftOut.push('Headroom always keeps tabs with unsaved input (form).');
  if (flagIn(values, 'battery', false)) leftOut.push('Headroom does not wait for battery power (battery).');

  return {
    source: 'Auto Tab Discard',
    settings: {
      ...(!onlyListed && { discardAfterMinutes: amountIn(values, 'period', 600) / 60 }),
      keepPinned: flagIn(values, 'pinned', false),
      keepWhileOffline: flagIn(values, 'online', false),
    },
    sites,
    leftOut: [...leftOut, ...otherKeys(values, HANDLED)],
  };
}
