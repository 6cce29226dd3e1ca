const withoutFragment = (url: string) => url.split('#')[0];

/** Tells which documents are the answer to a POST. Call in the worker's first turn. */
export function listenForPostResults(onPostResult: (tabId: number, documentId: string) => void): void {
  /** The last response in each tab, until it commits. After a redirect, the method is that of the final request. */
  const responses = new Map<number, { url: string; method: string }>();
  chrome.webRequest.onResponseStarted.addListener(
    ({ tabId, url, method }) => void responses.set(tabId, { url, method }),
    {
      urls: ['http://*/*', 'https://*/*'],
      types: ['main_frame'],
    },
  );
  chrome.tabs.onRemoved.addListener((tabId) => responses.delete(tabId));
  chrome.webNavigation.onCommitted.addListener(
    ({ tabId, frameId, documentId, url, transitionType, transitionQualifiers }) => {
      if (frameId !== 0) return;
      const response = responses.get(tabId);
      responses.delete(tabId);
      // A service worker's answer is not seen as a response. A form sent by GET always leaves a "?".
      const isPost =
        response && withoutFragment(response.url) === withoutFragment(url)
          ? response.method === 'POST'
          : transitionType === 'form_submit' && !url.includes('?') && !transitionQualifiers.includes('server_redirect');
      if (isPost) onPostResult(tabId, documentId);
    },
  );
}
