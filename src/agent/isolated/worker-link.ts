import { stopListening } from '../listen';
import { digestOf, POST_NOTE } from '../post-note';

/** After an update or removal this world has no worker, and falls silent. */
export function isOrphan(): boolean {
  if (chrome.runtime?.id) return false;
  stopListening();
  return true;
}

/** Resolves with whether the call was delivered. */
export async function callWorker(service: 'agent' | 'signals', method: string, ...args: unknown[]): Promise<boolean> {
  if (isOrphan()) return true;
  try {
    await chrome.runtime.sendMessage({ service, method, args });
    return true;
  } catch {
    return false;
  }
}

/** The worker may not be listening to page loads, and never sees one that a service worker answers. */
export function tellOfPost(url: string): void {
  void callWorker('signals', 'posting', url);
  if (isOrphan() || chrome.extension.inIncognitoContext) return;
  // The time makes each note a change.
  const note = { version: POST_NOTE.version, data: { digest: digestOf(url), at: Date.now() } };
  chrome.storage.local.set({ [POST_NOTE.key]: note }).catch(() => undefined);
}
