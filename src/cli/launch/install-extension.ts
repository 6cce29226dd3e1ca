// Branded Chrome ignores --load-extension, so the extension goes in over the DevTools pipe. The browser forgets such an
// extension at its next start, unless it has been reloaded in Developer mode, which makes it an ordinary unpacked one.
import { setTimeout as sleep } from 'node:timers/promises';
import { BrowserUnreachable } from '../browser/browser-process';
import type { ProfileState } from './install-record';
import { BrowserStopped, type RemoteControl } from './remote-control';

const PATIENCE_MS = 10_000;

/** What chrome://extensions offers to its own scripts. */
declare const chrome: {
  management: { setEnabled(id: string, isEnabled: boolean): Promise<void> };
  developerPrivate: {
    updateProfileConfiguration(change: object): Promise<void>;
    updateExtensionConfiguration(change: object): Promise<void>;
    reload(id: string, options: object): Promise<unknown>;
  };
};

/** For steps that a browser may lack or forbid. */
function unlessStopped(error: unknown): undefined {
  if (error instanceof BrowserStopped || error instanceof BrowserUnreachable) throw error;
}

async function eventually(isTrue: () => Promise<boolean>): Promise<boolean> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(50)) {
    if (await isTrue()) return true;
  }
  return false;
}

async function isOpen(browser: RemoteControl, url: string): Promise<boolean> {
  return (await browser.send('Target.getTargets')).targetInfos.some((target) => target.url === url);
}

/** Runs in chrome://extensions. */
async function reloadInDeveloperMode(id: string, earlierId: string | null, shouldPin: boolean): Promise<boolean> {
  await chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true });
  // A copy from another folder has another id. Turning it off, unlike removing it, keeps its settings.
  if (earlierId && earlierId !== id) await chrome.management.setEnabled(earlierId, false).catch(() => undefined);
  await chrome.management.setEnabled(id, true);
  try {
    if (shouldPin)
      await chrome.developerPrivate.updateExtensionConfiguration({ extensionId: id, pinnedToToolbar: true });
  } catch {
    // A browser may lack the option, or forbid it. The welcome page then asks the user to pin Headroom.
  }
  const loadError = await chrome.developerPrivate.reload(id, { failQuietly: true, populateErrorForUnpacked: true });
  return !loadError;
}

async function keepInstalled(browser: RemoteControl, id: string, earlierId: string | undefined, shouldPin: boolean) {
  const { targetId } = await browser.send('Target.createTarget', { url: 'chrome://extensions', background: true });
  try {
    const { sessionId } = await browser.send('Target.attachToTarget', { targetId, flatten: true });
    const evaluate = async (expression: string) => {
      const options = { expression, awaitPromise: true, returnByValue: true, userGesture: true };
      return (await browser.sendTo(sessionId)('Runtime.evaluate', options).catch(unlessStopped))?.result.value === true;
    };
    if (!(await eventually(() => evaluate('Boolean(globalThis.chrome?.developerPrivate)')))) return false;
    const reloaded = evaluate(`(${reloadInDeveloperMode})(...${JSON.stringify([id, earlierId ?? null, shouldPin])})`);
    return await Promise.race([reloaded, sleep(PATIENCE_MS, false, { ref: false })]);
  } finally {
    await browser.send('Target.closeTarget', { targetId });
  }
}

/** Makes the browser run the build in `folder`. Returns its id, if it will still be installed at the next start. */
export async function installExtension(
  browser: RemoteControl,
  folder: string,
  { last, installedIds }: ProfileState,
): Promise<string | undefined> {
  const { id } = await browser.send('Extensions.loadUnpacked', { path: folder });
  // The reload closes the welcome page of a new install, so wait for that page and open it again afterwards.
  const welcome = `chrome-extension://${id}/pages/welcome.html`;
  const wasWelcomed = !installedIds.includes(id) && (await eventually(() => isOpen(browser, welcome)));
  // It is pinned once, so that it stays off the toolbar if the user takes it off.
  const shouldPin = last?.pinnedId !== id;
  if (!(await keepInstalled(browser, id, last?.id, shouldPin).catch(unlessStopped))) return undefined;
  if (wasWelcomed) await browser.send('Target.createTarget', { url: welcome });
  return id;
}
