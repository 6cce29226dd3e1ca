import type { TabFacts } from '../graph/nodes';
import type { BrowserTab } from './browser-source';

const idOrNull = (id: number | undefined) => (id === undefined || id < 0 ? null : id);

/** A crashed tab and one that was restored but never loaded are both "unloaded"; only the first has had a document. */
export function tabFacts(tab: BrowserTab, hasDocument: boolean, inAppWindow: boolean): TabFacts {
  const unloaded = !tab.discarded && tab.status === 'unloaded';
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
    loading: tab.status === 'loading',
    committed: Boolean(tab.url) && !tab.pendingUrl,
    discarded: tab.discarded || (unloaded && !hasDocument),
    crashed: unloaded && hasDocument,
    frozen: Boolean(tab.frozen) && !tab.discarded,
    autoDiscardable: tab.autoDiscardable,
    lastAccessed: tab.lastAccessed ?? 0,
  };
}
