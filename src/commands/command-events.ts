import { createMenus } from '../mechanisms/toolbar';
import { COMMANDS, isCommand, OPEN_UNLOADED } from './command-names';
import type { BrowserToolbar } from './toolbar';

interface Listeners {
  withToolbar(action: (toolbar: BrowserToolbar) => unknown): void;
  onUserActivity(): void;
  onError(error: unknown): void;
}

/** Takes keys and menu items to their commands. Call in the worker's first turn. */
export function listenToCommands({ withToolbar, onUserActivity, onError }: Listeners): void {
  function onCommand(name: unknown, tab: chrome.tabs.Tab | undefined, linkUrl?: string): void {
    onUserActivity();
    if (name === OPEN_UNLOADED && linkUrl) withToolbar((toolbar) => toolbar.openUnloaded(linkUrl, tab?.id ?? -1));
    if (isCommand(name)) withToolbar((toolbar) => toolbar.runCommand(name, tab?.id ?? -1));
  }
  chrome.commands.onCommand.addListener(onCommand);
  chrome.contextMenus.onClicked.addListener(({ menuItemId, linkUrl }, tab) => onCommand(menuItemId, tab, linkUrl));
  chrome.runtime.onInstalled.addListener(() => createMenus(COMMANDS, OPEN_UNLOADED).catch(onError));
}
