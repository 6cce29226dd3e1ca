import type { TabFacts } from '../graph/nodes';
import { isScriptedUrl } from '../graph/page-queries';
import type { BrowserFrame, BrowserTab } from './browser-source';

const idOrNull = (id: number | undefined) => (id === undefined || id < 0 ? null : id);

/** A tab that was restored and not loaded yet has no document, and may call itself "unloaded" or even "complete". */
export function isUnloaded(tab: BrowserTab, frames: readonly BrowserFrame[] | null): boolean {
  const hasNoDocument = frames?.every((frame) => !frame.url.includes('://')) ?? false;
  const claimsWebPage = tab.status === 'complete' && isScriptedUrl(tab.url ?? '') && frames?.length === 0;
  return tab.discarded || claimsWebPage || (tab.status === 'unloaded' && hasNoDocument);
}

export function tabFacts(
  tab: BrowserTab,
  frames: readonly BrowserFrame[] | null,
  inAppWindow: boolean,
  ownId: string,
): TabFacts {
  const discarded = isUnloaded(tab, frames);
  return {
    tabId: tab.id,
    windowId: tab.windowId,
    groupId: idOrNull(tab.groupId),
    splitViewId: idOrNull(tab.splitViewId),
    url: tab.url || (tab.pendingUrl ?? ''),
    title: tab.title ?? '',
    iconUrl: tab.favIconUrl ?? '',
    incognito: tab.incognito,
    inAppWindow,
    active: tab.active,
    pinned: tab.pinned,
    audible: tab.audible ?? false,
    isMutedByHeadroom: Boolean(tab.mutedInfo?.muted) && tab.mutedInfo?.extensionId === ownId,
    loading: tab.status === 'loading',
    committed: Boolean(tab.url) && !tab.pendingUrl,
    discarded,
    crashed: !discarded && tab.status === 'unloaded',
    markedFrozen: Boolean(tab.frozen) && !tab.discarded,
    autoDiscardable: tab.autoDiscardable,
    lastAccessed: tab.lastAccessed ?? 0,
  };
}
