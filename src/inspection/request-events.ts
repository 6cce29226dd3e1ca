import type { RequestNotice } from '../agent/protocol';
import type { RequestEvent } from './request-relay';

type Details = Pick<
  chrome.webRequest.OnCompletedDetails,
  'requestId' | 'timeStamp' | 'url' | 'tabId' | 'documentId' | 'initiator'
>;

let mayRunInIncognito: Promise<boolean> | undefined;

async function isIncognitoOpen(): Promise<boolean> {
  mayRunInIncognito ??= chrome.extension.isAllowedIncognitoAccess();
  if (!(await mayRunInIncognito)) return false;
  return chrome.windows.getAll().then(
    (windows) => windows.some(({ incognito }) => incognito),
    () => true,
  );
}

/** Hears what pages and their workers fetch, but never a body. Call in the worker's first turn. Returns a switch. */
export function listenToRequests(onEvent: (event: RequestEvent) => void): (listening: boolean) => void {
  const { onBeforeSendHeaders, onCompleted, onErrorOccurred } = chrome.webRequest;
  // Some pages save by posting a form into a hidden frame.
  const filter: chrome.webRequest.RequestFilter = {
    urls: ['http://*/*', 'https://*/*'],
    types: ['xmlhttprequest', 'sub_frame'],
  };
  let lastTabless = Promise.resolve();
  function emit({ tabId, documentId, initiator }: Details, notice: () => RequestNotice, endedId?: string): void {
    const emit = () => onEvent({ tabId, documentId, initiator, notice, endedId });
    // Chrome does not say whether a service worker is an incognito one, so none is heard while one could be.
    if (tabId >= 0) emit();
    else lastTabless = Promise.all([isIncognitoOpen(), lastTabless]).then(([isOpen]) => void (isOpen || emit()));
  }
  function end(details: Details, succeeded: boolean): void {
    const { requestId: id, timeStamp: at, url } = details;
    emit(details, () => ({ kind: 'end', request: { id, at, url, succeeded } }), id);
  }

  function started(details: chrome.webRequest.OnBeforeSendHeadersDetails): undefined {
    const { requestId: id, timeStamp: at, method, url, requestHeaders = [] } = details;
    const contentType = requestHeaders.find(({ name }) => name.toLowerCase() === 'content-type')?.value ?? '';
    emit(details, () => ({ kind: 'start', request: { id, at, method, url, contentType } }));
  }
  const completed = (details: chrome.webRequest.OnCompletedDetails) => end(details, details.statusCode < 400);
  const failed = (details: Details) => end(details, false);

  function setListening(listening: boolean): void {
    if (listening === onCompleted.hasListener(completed)) return;
    if (listening) {
      onBeforeSendHeaders.addListener(started, filter, ['requestHeaders']);
      onCompleted.addListener(completed, filter);
      onErrorOccurred.addListener(failed, filter);
    } else {
      onBeforeSendHeaders.removeListener(started);
      onCompleted.removeListener(completed);
      onErrorOccurred.removeListener(failed);
    }
  }
  setListening(true);
  return setListening;
}
