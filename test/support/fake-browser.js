/** A model of the browser's tabs and frames. Each action returns the events that Chrome sends for it. */
export class FakeBrowser {
  tabsById = new Map();
  framesByTab = new Map();
  #nextId = 1;

  constructor(wallTime = () => 0) {
    this.wallTime = wallTime;
  }

  // Answers are copies taken when asked, so they can be stale on arrival, as real ones can.
  source = {
    tabs: async () => [...this.tabsById.values()].map((tab) => ({ ...tab })),
    tab: async (id) => (this.tabsById.has(id) ? { ...this.tabsById.get(id) } : null),
    frames: async (id) => this.framesByTab.get(id)?.map((frame) => ({ ...frame })) ?? null,
    isAppWindow: async () => false,
    ownId: () => 'headroom',
  };

  #frame(url, processId, parentDocumentId) {
    const documentId = `D${this.#nextId++}`;
    return { documentId, parentDocumentId, url, processId, documentLifecycle: 'active' };
  }

  open({ processId, ...fields } = {}) {
    const id = this.#nextId++;
    const flags = { active: false, pinned: false, incognito: false, discarded: false, autoDiscardable: true };
    const tab = { id, windowId: 1, url: `https://site${id}.test/`, title: '', status: 'complete', ...flags, ...fields };
    tab.lastAccessed ??= this.wallTime();
    this.tabsById.set(id, tab);
    this.framesByTab.set(id, tab.discarded ? [] : [this.#frame(tab.url, processId ?? 1000 + id)]);
    return [{ kind: 'changed', tabId: id }];
  }

  update(tabId, fields) {
    Object.assign(this.tabsById.get(tabId), fields);
    return [{ kind: 'changed', tabId, audible: fields.audible }];
  }

  navigate(tabId, url, processId) {
    this.framesByTab.set(tabId, [this.#frame(url, processId)]);
    return this.update(tabId, { url, discarded: false, status: 'complete' });
  }

  activate(tabId) {
    const tab = this.tabsById.get(tabId);
    for (const other of this.tabsById.values()) if (other.windowId === tab.windowId) other.active = other === tab;
    tab.lastAccessed = this.wallTime();
    const reload = tab.discarded ? this.navigate(tabId, tab.url, 1000 + this.#nextId) : [];
    return [{ kind: 'activated', tabId, windowId: tab.windowId }, ...reload];
  }

  addFrame(tabId, processId, parentIndex = 0) {
    const frames = this.framesByTab.get(tabId);
    const parent = frames[parentIndex % frames.length];
    if (parent) frames.push(this.#frame('https://frame.test/', processId, parent.documentId));
    return [{ kind: 'changed', tabId }];
  }

  removeLastFrame(tabId) {
    const frames = this.framesByTab.get(tabId);
    if (frames.length > 1) frames.pop();
    return [];
  }

  discard(oldTabId, { keepId = false } = {}) {
    const tab = this.tabsById.get(oldTabId);
    if (keepId) return this.update(oldTabId, { discarded: true, status: 'unloaded' });
    this.close(oldTabId);
    const [changed] = this.open({ ...tab, discarded: true, status: 'unloaded' });
    this.tabsById.get(changed.tabId).id = changed.tabId;
    return [{ kind: 'replaced', tabId: changed.tabId, oldTabId }, changed];
  }

  close(tabId) {
    this.tabsById.delete(tabId);
    this.framesByTab.delete(tabId);
    return [{ kind: 'changed', tabId }];
  }
}
