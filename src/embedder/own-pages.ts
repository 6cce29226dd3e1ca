/** Whether a tab shows one of Headroom's own pages, or is on its way to it. */
export async function isPageOpen(name: 'options' | 'dashboard'): Promise<boolean> {
  const address = chrome.runtime.getURL(`pages/${name}.html`);
  const tabs = await chrome.tabs.query({ discarded: false, url: `${address}*` });
  return tabs.length > 0;
}
