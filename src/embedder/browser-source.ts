export type BrowserTab = chrome.tabs.Tab & { id: number };

export interface BrowserFrame {
  documentId: string;
  parentDocumentId?: string;
  documentLifecycle: string;
  url: string;
  processId?: number;
}

/** What the registry reads. A tab that is gone gives null. */
export interface BrowserSource {
  tabs(): Promise<BrowserTab[]>;
  tab(tabId: number): Promise<BrowserTab | null>;
  frames(tabId: number): Promise<BrowserFrame[] | null>;
  isAppWindow(windowId: number): Promise<boolean>;
  /** Headroom's id as an extension. */
  ownId(): string;
}

const gone = () => null;

export const chromeSource: BrowserSource = {
  tabs: async () => (await chrome.tabs.query({})).filter((tab): tab is BrowserTab => (tab.id ?? -1) >= 0),
  // An event during a discard can name tab -1, for which `get` throws and would spoil the whole read.
  tab: async (tabId) => (tabId < 0 ? null : chrome.tabs.get(tabId).then((tab) => tab as BrowserTab, gone)),
  frames: async (tabId) => (await chrome.webNavigation.getAllFrames({ tabId }).catch(gone)) ?? null,
  isAppWindow: async (windowId) => (await chrome.windows.get(windowId).catch(gone))?.type === 'app',
  ownId: () => chrome.runtime.id,
};
