import type { TabEvent } from './registry';

/** Call in the worker's first turn, or the browser will not wake it for these events. */
export function listenToTabs(onEvent: (event: TabEvent) => void): void {
  const { tabs, webNavigation } = chrome;
  const changed = (tabId: number | undefined) => {
    if (tabId !== undefined && tabId >= 0) onEvent({ kind: 'changed', tabId });
  };
  tabs.onCreated.addListener((tab) => changed(tab.id));
  tabs.onRemoved.addListener(changed);
  tabs.onAttached.addListener(changed);
  tabs.onActivated.addListener(({ tabId, windowId }) => onEvent({ kind: 'activated', tabId, windowId }));
  tabs.onReplaced.addListener((tabId, oldTabId) => onEvent({ kind: 'replaced', tabId, oldTabId }));
  tabs.onUpdated.addListener((tabId, { audible }) => onEvent({ kind: 'changed', tabId, audible }));
  webNavigation.onCommitted.addListener(({ tabId }) => changed(tabId));
  webNavigation.onErrorOccurred.addListener(({ tabId }) => changed(tabId));
}
