// Chrome loads this, unseen, with every DevTools window. The worker finds the inspected tab in its address.
history.replaceState(null, '', `?tab=${chrome.devtools.inspectedWindow.tabId}`);
