// Closes tabs, and opens them again where they were. Chrome's own way back holds only 25, and needs a permission that
// warns of reading the history on all devices.
import * as v from 'valibot';

export const tabPlaceSchema = v.object({
  url: v.string(),
  windowId: v.number(),
  index: v.number(),
  pinned: v.boolean(),
  incognito: v.boolean(),
  group: v.nullable(v.object({ id: v.number(), title: v.string(), color: v.string(), collapsed: v.boolean() })),
});
export type TabPlace = v.InferOutput<typeof tabPlaceSchema>;

export async function placeOf(tabId: number): Promise<TabPlace> {
  const { url, pendingUrl, windowId, index, pinned, incognito, groupId } = await chrome.tabs.get(tabId);
  const { title = '', color = 'grey', collapsed = false } = groupId < 0 ? {} : await chrome.tabGroups.get(groupId);
  const group = groupId < 0 ? null : { id: groupId, title, color, collapsed };
  return { url: url || (pendingUrl ?? ''), windowId, index, pinned, incognito, group };
}

export const closeTab = (tabId: number) => chrome.tabs.remove(tabId);

/** A window or a group goes with its last tab. This makes each anew once, for all the tabs that it had. */
export class Reopener {
  readonly #windowIds = new Map<number, number>();
  readonly #groupIds = new Map<number, number>();

  /** Resolves with the tab's new id. */
  async reopen(place: TabPlace): Promise<number> {
    const { id = -1, windowId } = await this.#create(place);
    this.#windowIds.set(place.windowId, windowId);
    // A tab that is back has come back, even if not into its group.
    if (place.group) await this.#regroup(id, windowId, place.group).catch(() => undefined);
    return id;
  }

  async #create({ url, index, pinned, incognito, ...place }: TabPlace): Promise<chrome.tabs.Tab> {
    const windowId = this.#windowIds.get(place.windowId) ?? place.windowId;
    const isOpen = await chrome.windows.get(windowId).catch(() => undefined);
    if (isOpen) return chrome.tabs.create({ url, windowId, index, pinned, active: false });
    const tab = (await chrome.windows.create({ url, incognito, focused: false }))?.tabs?.[0] as chrome.tabs.Tab;
    if (pinned) await chrome.tabs.update(tab.id, { pinned });
    return tab;
  }

  async #regroup(tabId: number, windowId: number, { id, ...look }: NonNullable<TabPlace['group']>): Promise<void> {
    const known = await chrome.tabGroups.get(this.#groupIds.get(id) ?? id).catch(() => undefined);
    const target = known ? { groupId: known.id } : { createProperties: { windowId } };
    const groupId = await chrome.tabs.group({ tabIds: tabId, ...target });
    this.#groupIds.set(id, groupId);
    if (!known) await chrome.tabGroups.update(groupId, look as chrome.tabGroups.UpdateProperties);
  }
}
