import { isScriptedUrl } from '../graph/page-queries';
import { SECOND } from '../time/clock';
import type { TabEvent } from './registry';

/** A second, and slack: events reach a busy worker late, so a visit of just under a second can seem longer. */
const SHORTEST_VISIT = 1.2 * SECOND;

/** A page can cause these updates as often as it likes. */
const PAGE_MADE = ['title', 'favIconUrl', 'url', 'status'];

const SHOWN_TYPES = /^(text|image|audio|video|multipart)\/|pdf|json|xml|javascript|^$/i;

function isDownload({ statusCode, responseHeaders = [] }: chrome.webRequest.OnResponseStartedDetails): boolean {
  const header = (wanted: string) => responseHeaders.find(({ name }) => name.toLowerCase() === wanted)?.value ?? '';
  return (
    statusCode === 200 &&
    (/^attachment/i.test(header('content-disposition')) || !SHOWN_TYPES.test(header('content-type')))
  );
}

export interface TabListeners {
  /** `isNoise` marks an event that a page can make at will. */
  onEvent(event: TabEvent, isNoise: boolean): void;
  onOpened(tabId: number, sourceTabId: number): void;
  onOpenedInBackground(tabId: number): void;
  /** The tab came into being with a page already behind it, as a restored or duplicated one does. */
  onRestored(tabId: number, url: string): void;
  /** The tab has stayed active for long enough that the user was not just passing through. */
  onVisited(tabId: number): void;
  /** `isPost`: it was loaded by a form, in a way that only a POST explains. */
  onPageCommitted(tabId: number, documentId: string, url: string, isPost: boolean): void;
  /** `postedUrl` is null unless the page load was a POST. After a redirect, it is the final request that counts. */
  onPageResponse(tabId: number, postedUrl: string | null): void;
  /** A frame of the tab went to an address that turned out to be a download. */
  onDownload(tabId: number): void;
}

/**
 * Call in the worker's first turn, or the browser will not wake it for these events. Returns a switch for the events
 * that can carry noise: Chrome has no filter for them, so the only way not to be woken is not to listen.
 */
export function listenToTabs({
  onEvent,
  onOpened,
  onOpenedInBackground,
  onRestored,
  onVisited,
  onPageCommitted,
  onPageResponse,
  onDownload,
}: TabListeners): (listening: boolean) => void {
  const { tabs, webNavigation } = chrome;
  const changed = (tabId = -1, isNoise = false) => {
    if (tabId >= 0) onEvent({ kind: 'changed', tabId }, isNoise);
  };
  tabs.onCreated.addListener(({ id = -1, url, active }) => {
    changed(id);
    if (url && isScriptedUrl(url)) onRestored(id, url);
    if (!url && !active) onOpenedInBackground(id);
  });
  tabs.onRemoved.addListener((tabId) => changed(tabId));
  tabs.onAttached.addListener((tabId) => changed(tabId));
  // Tabs are read too seldom to time a visit, so the events are timed as they come.
  const visitTimers = new Map<number, ReturnType<typeof setTimeout>>();
  tabs.onActivated.addListener(({ tabId, windowId }) => {
    clearTimeout(visitTimers.get(windowId));
    visitTimers.set(windowId, setTimeout(onVisited, SHORTEST_VISIT, tabId));
    onEvent({ kind: 'activated', tabId, windowId }, false);
  });
  tabs.onReplaced.addListener((tabId, oldTabId) => onEvent({ kind: 'replaced', tabId, oldTabId }, false));
  webNavigation.onCreatedNavigationTarget.addListener(({ tabId, sourceTabId }) => onOpened(tabId, sourceTabId));

  const onUpdated = (tabId: number, change: chrome.tabs.OnUpdatedInfo) =>
    tabId >= 0 &&
    onEvent(
      { kind: 'changed', tabId, audible: change.audible },
      Object.keys(change).every((key) => PAGE_MADE.includes(key)),
    );
  // A page can reload itself, so even a new page is no sign of the user.
  const onFailed = ({ tabId }: { tabId: number }) => changed(tabId, true);
  function onResponse(details: chrome.webRequest.OnResponseStartedDetails): void {
    const { tabId, url, method, statusCode, type, initiator } = details;
    if (isDownload(details)) {
      // A navigation that the user started in the address bar has no initiator.
      if (initiator && method === 'GET') onDownload(tabId);
    } else if (type === 'main_frame' && statusCode !== 204) onPageResponse(tabId, method === 'POST' ? url : null);
  }
  function onCommitted({
    tabId,
    frameId,
    documentId,
    url,
    transitionType,
    transitionQualifiers,
  }: chrome.webNavigation.WebNavigationTransitionCallbackDetails) {
    changed(tabId, true);
    // This catches a POST that a service worker answered. A form sent by GET always leaves a "?".
    const isDirectForm = transitionType === 'form_submit' && !transitionQualifiers.includes('server_redirect');
    if (frameId === 0) onPageCommitted(tabId, documentId, url, isDirectForm && !url.includes('?'));
  }

  function setListening(listening: boolean): void {
    const method = listening ? 'addListener' : 'removeListener';
    tabs.onUpdated[method](onUpdated);
    webNavigation.onCommitted[method](onCommitted);
    webNavigation.onErrorOccurred[method](onFailed);
    const pageLoads: chrome.webRequest.RequestFilter = {
      urls: ['http://*/*', 'https://*/*'],
      types: ['main_frame', 'sub_frame'],
    };
    if (listening) chrome.webRequest.onResponseStarted.addListener(onResponse, pageLoads, ['responseHeaders']);
    else chrome.webRequest.onResponseStarted.removeListener(onResponse);
  }
  setListening(true);
  return setListening;
}
