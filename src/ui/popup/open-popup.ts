// Any call starts a stopped worker, which can then build the graph while the popup's own code is still loading.

chrome.runtime.sendMessage({ service: 'scenario', method: 'get', args: [] }).catch(() => undefined);
void import('./popup');
