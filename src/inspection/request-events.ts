import type { AgentMessage } from '../agent/protocol';
import type { RequestEvent } from './request-relay';

type Details = Pick<
  chrome.webRequest.OnCompletedDetails,
  'requestId' | 'timeStamp' | 'url' | 'tabId' | 'documentId' | 'initiator'
>;

/** Hears what pages and their workers fetch, but never a body. Call in the worker's first turn. Returns a switch. */
export function listenToRequests(onEvent: (event: RequestEvent) => void): (listening: boolean) => void {
  const { onBeforeSendHeaders, onCompleted, onErrorOccurred } = chrome.webRequest;
  // Some pages save by posting a form into a hidden frame.
  const filter: chrome.webRequest.RequestFilter = {
    urls: ['http://*/*', 'https://*/*'],
    types: ['xmlhttprequest', 'sub_frame'],
  };
  const emit = ({ tabId, documentId, initiator }: Details, message: () => AgentMessage) =>
    void onEvent({ tabId, documentId, initiator, message });
  const end = (details: Details, succeeded: boolean) =>
    emit(details, () => ({
      kind: 'request-end',
      request: { id: details.requestId, at: details.timeStamp, url: details.url, succeeded },
    }));

  function started(details: chrome.webRequest.OnBeforeSendHeadersDetails): undefined {
    const { requestId: id, timeStamp: at, method, url, requestHeaders = [] } = details;
    const contentType = requestHeaders.find(({ name }) => name.toLowerCase() === 'content-type')?.value ?? '';
    emit(details, () => ({ kind: 'request-start', request: { id, at, method, url, contentType } }));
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
