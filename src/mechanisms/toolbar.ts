/** The toolbar button's badge, and the way to put a message in front of the user. */
export class Toolbar<Notice> {
  #text: string | undefined;
  #notice: Notice | undefined;

  setBadge(wanted: string): void {
    const text = this.#notice ? '!' : wanted;
    if (text === this.#text) return;
    this.#text = text;
    void chrome.action.setBadgeText({ text });
    if (text) void chrome.action.setBadgeBackgroundColor({ color: text === '!' ? '#92400e' : '#0f766e' });
  }

  /** The popup takes the notice when it opens. If it cannot be opened, the badge asks the user to. */
  async show(notice: Notice): Promise<void> {
    this.#notice = notice;
    await chrome.action.openPopup().catch(() => this.setBadge(''));
  }

  takeNotice(): Notice | undefined {
    const notice = this.#notice;
    this.#notice = undefined;
    return notice;
  }
}

/** Says on one tab's toolbar icon that typed text is waiting, or gives the tab back the icon of all the others. */
export function markTab(tabId: number, isMarked: boolean): void {
  // Null removes a tab's own text, which the types do not allow for.
  const text = (isMarked ? '✎' : null) as string;
  const title = isMarked ? chrome.i18n.getMessage('typed_text_waiting') : '';
  // These fail only for a tab that has just closed.
  void Promise.allSettled([
    chrome.action.setBadgeText({ tabId, text }),
    chrome.action.setTitle({ tabId, title }),
    isMarked && chrome.action.setBadgeBackgroundColor({ tabId, color: '#92400e' }),
  ]);
}

/** Menu items last until the extension is updated, so they are made only on install. */
export async function createMenus(pageCommands: readonly string[], linkCommand: string): Promise<void> {
  await chrome.contextMenus.removeAll();
  const item = (id: string) => ({ id, title: chrome.i18n.getMessage(`command_${id.replace('-', '_')}`) });
  for (const id of pageCommands) chrome.contextMenus.create({ ...item(id), contexts: ['page', 'action'] });
  chrome.contextMenus.create({
    ...item(linkCommand),
    contexts: ['link'],
    targetUrlPatterns: ['http://*/*', 'https://*/*'],
  });
}
