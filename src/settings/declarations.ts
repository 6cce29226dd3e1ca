// Every setting, declared once. The type, the defaults, the checks, the administrator's schema and the switches and
// numbers on the options page all come from here.
import { type Kind, megabytes, minutes, onOff, orNull, rules, sites, smallCount, tabCount, titles } from './kinds';

/** Where the options page shows a switch or a number. Lists have editors of their own. */
export type Section = 'when' | 'memory' | 'keep' | 'more';

const setting = <Value>(kind: Kind<Value>, byDefault: NoInfer<Value>, section?: Section) => ({
  kind,
  byDefault,
  section,
});

export const SETTINGS = {
  discardAfterMinutes: setting(minutes, 60, 'when'),
  adaptive: setting(onOff, true, 'when'),
  maybeUnsavedAfterMinutes: setting(minutes, 1440, 'when'),
  keepRecentTabs: setting(tabCount, 0, 'when'),

  keepFreeMB: setting(orNull(megabytes), null, 'memory'),
  tabBudgetMB: setting(megabytes, 0, 'memory'),
  protectRecentMinutes: setting(minutes, 10, 'memory'),
  collapsedAfterMinutes: setting(orNull(minutes), null, 'memory'),
  onBatteryAfterMinutes: setting(orNull(minutes), null, 'memory'),
  discardMinimized: setting(onOff, false, 'memory'),
  discardAtStartup: setting(onOff, false, 'memory'),
  unloadBackgroundTabs: setting(onOff, false, 'memory'),

  keepPinned: setting(onOff, true, 'keep'),
  keepPausedMedia: setting(onOff, true, 'keep'),
  keepPdfs: setting(onOff, true, 'keep'),
  keepWebApps: setting(onOff, true, 'keep'),
  keepWhileOffline: setting(onOff, true, 'keep'),
  keepNotifying: setting(onOff, true, 'keep'),
  keepUpdating: setting(onOff, true, 'keep'),

  keepSites: setting(sites, []),
  ignoreSites: setting(sites, []),
  siteRules: setting(rules, []),
  keepGroups: setting(titles, []),

  freeze: setting(onOff, false, 'more'),
  loadConcurrency: setting(smallCount, 3, 'more'),
  badge: setting(onOff, false, 'more'),
  keepTypedText: setting(onOff, true, 'more'),
};
