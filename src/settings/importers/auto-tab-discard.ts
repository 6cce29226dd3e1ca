import { message, type Wording } from '../../messages/message';
import type { Imported } from './imported';
import { alwaysKept, amountIn, batteryLeftOut, flagIn, notAList, otherKeys, timerOf, type Values } from './peer-values';

/** Its switches that are Headroom's under another name. One that the file does not hold is left as it is. */
const SWITCHES = {
  paused: 'keepPausedMedia',
  'notification.permission': 'keepNotifying',
  'startup-unpinned': 'discardAtStartup',
  './plugins/new/core.js': 'unloadBackgroundTabs',
};
const FORCE_PLUGIN = './plugins/force/core.js';
const HANDLED = [
  ...Object.keys(SWITCHES),
  FORCE_PLUGIN,
  ...'period number pinned audio form online battery mode whitelist whitelist-url force.hostnames'.split(' '),
];
/** For sites that it discards at every switch. */
const AT_ONCE_MINUTES = 0.1;

function listIn(values: Values, key: string): string[] {
  const list = values[key] ?? [];
  if (!Array.isArray(list) || list.some((entry) => typeof entry !== 'string')) throw notAList(key);
  return list.filter(Boolean);
}

/** An export holds only the keys that were stored, so the main ones take that extension's defaults. */
export function importAutoTabDiscard(values: Values): Imported {
  const leftOut: Wording[] = [];
  const sitesIn = (key: string) =>
    listIn(values, key).flatMap((original) => {
      if (original.startsWith('re:')) return { original, pattern: original };
      // A plain entry is compared with the whole host name, so it leaves out subdomains.
      if (!original.includes('*') && URL.parse(`http://${original}`)?.hostname === original)
        return { original, pattern: `.${original}` };
      leftOut.push(message('error_host_not_exact', original));
      return [];
    });
  function inUse<T>(key: string, isUsed: boolean, entries: () => T[]): T[] {
    const unused = isUsed ? [] : listIn(values, key);
    if (unused.length > 0) leftOut.push(message('error_list_unused', key, unused.join(', ')));
    return isUsed ? entries() : [];
  }

  const minutes = amountIn(values, 'period', 600) / 60;
  const onlyListed = values.mode === 'url-based';
  const onlyOnBattery = flagIn(values, 'battery', false);
  const sites = sitesIn('whitelist');
  const rules = [
    ...inUse('force.hostnames', flagIn(values, FORCE_PLUGIN, false), () =>
      listIn(values, 'force.hostnames').map((host) => ({
        pattern: host.includes('*') ? host : `.${host}`,
        discardAfterMinutes: AT_ONCE_MINUTES,
      })),
    ),
    ...inUse('whitelist-url', onlyListed, () =>
      sitesIn('whitelist-url').map(({ pattern }) => ({ pattern, discardAfterMinutes: minutes })),
    ),
  ];
  if (!flagIn(values, 'audio', true)) leftOut.push(alwaysKept('sound', 'audio'));
  if (!flagIn(values, 'form', true)) leftOut.push(alwaysKept('input', 'form'));

  const switches = Object.entries(SWITCHES).filter(([key]) => key in values);
  return {
    source: 'Auto Tab Discard',
    settings: {
      ...timerOf(onlyListed ? 0 : minutes, onlyOnBattery),
      ...Object.fromEntries(switches.map(([key, name]) => [name, flagIn(values, key, false)])),
      // It leaves this many background tabs loaded, and discards the oldest first.
      ...('number' in values && { keepRecentTabs: Math.floor(amountIn(values, 'number', 0)) }),
      keepPinned: flagIn(values, 'pinned', false),
      keepWhileOffline: flagIn(values, 'online', false),
    },
    sites,
    rules,
    leftOut: [...leftOut, ...batteryLeftOut('battery', onlyOnBattery, rules), ...otherKeys(values, HANDLED)],
  };
}
