// Branded Chrome ignores --load-extension, so the extension goes in over the DevTools pipe. The browser forgets such an
// extension at its next start, unless it has been reloaded in Developer mode, which makes it an ordinary unpacked one.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BrowserStopped, BrowserUnreachable } from './start-browser.js';

const RECORD = 'headroom-install.json';
const PATIENCE_MS = 10_000;

function fingerprint(folder) {
  const hash = createHash('sha256').update(folder);
  for (const name of readdirSync(folder, { recursive: true }).sort()) {
    if (statSync(join(folder, name)).isFile()) hash.update(name).update(readFileSync(join(folder, name)));
  }
  return hash.digest('hex');
}

function lastInstall(profile) {
  try {
    return JSON.parse(readFileSync(join(profile, RECORD), 'utf8'));
  } catch {
    return undefined;
  }
}

/** For steps that a browser may lack or forbid. */
function unlessStopped(error) {
  if (error instanceof BrowserStopped || error instanceof BrowserUnreachable) throw error;
}

async function eventually(isTrue) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(50)) {
    if (await isTrue()) return true;
  }
  return false;
}

async function isRunning(browser, id) {
  const listed = await browser.send('Extensions.getExtensions').catch(unlessStopped);
  return listed?.extensions.some((extension) => extension.id === id && extension.enabled);
}

async function isOpen(browser, url) {
  return (await browser.send('Target.getTargets')).targetInfos.some((target) => target.url === url);
}

/** Runs in chrome://extensions. */
async function reloadInDeveloperMode(id, earlierId, shouldPin) {
  await chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true });
  // A copy from another folder has another id. Turning it off, unlike removing it, keeps its settings.
  if (earlierId && earlierId !== id) await chrome.management.setEnabled(earlierId, false).catch(() => undefined);
  await chrome.management.setEnabled(id, true);
  if (shouldPin) await chrome.developerPrivate.updateExtensionConfiguration({ extensionId: id, pinnedToToolbar: true });
  const loadError = await chrome.developerPrivate.reload(id, { failQuietly: true, populateErrorForUnpacked: true });
  return !loadError;
}

async function keepInstalled(browser, id, earlierId, shouldPin) {
  const { targetId } = await browser.send('Target.createTarget', { url: 'chrome://extensions', background: true });
  try {
    const { sessionId } = await browser.send('Target.attachToTarget', { targetId, flatten: true });
    const evaluate = async (expression) => {
      const options = { expression, awaitPromise: true, returnByValue: true, userGesture: true };
      return (await browser.send('Runtime.evaluate', options, sessionId).catch(unlessStopped))?.result.value === true;
    };
    if (!(await eventually(() => evaluate('Boolean(globalThis.chrome?.developerPrivate)')))) return false;
    const reloaded = evaluate(`(${reloadInDeveloperMode})(...${JSON.stringify([id, earlierId ?? null, shouldPin])})`);
    return await Promise.race([reloaded, sleep(PATIENCE_MS, false, { ref: false })]);
  } finally {
    await browser.send('Target.closeTarget', { targetId });
  }
}

/** Makes the browser run the build in `folder`. Returns whether it will still be installed at the next start. */
export async function installExtension(browser, folder, profile) {
  const build = fingerprint(folder);
  const last = lastInstall(profile);
  if (last?.build === build && (await isRunning(browser, last.id))) return true;

  const { id } = await browser.send('Extensions.loadUnpacked', { path: folder });
  // The reload closes the welcome page of a new install, so wait for that page and open it again afterwards.
  const welcome = `chrome-extension://${id}/pages/welcome.html`;
  const wasWelcomed = id !== last?.id && (await eventually(() => isOpen(browser, welcome)));
  // It is pinned once, so that it stays off the toolbar if the user takes it off.
  const shouldPin = last?.pinnedId !== id;
  if (!(await keepInstalled(browser, id, last?.id, shouldPin).catch(unlessStopped))) return false;
  writeFileSync(join(profile, RECORD), JSON.stringify({ version: 1, id, build, pinnedId: id }));
  if (wasWelcomed) await browser.send('Target.createTarget', { url: welcome });
  return true;
}
