import { stopListening } from '../listen';
import { digestOf, POST_NOTE } from '../post-note';

/** After an update or removal this world has no worker, and falls silent. */
export function isOrphan(): boolean {
  if (chrome.runtime?.id) return false;
  stopListening();
  return true;
}

/** Resolves with the worker's reply, or undefined if the call was not delivered. */
export async function callWorker(service: 'agent' | 'signals', method: string, ...args: unknown[]) {
  if (isOrphan()) return {};
  return chrome.runtime.sendMessage<unknown, { value?: unknown }>({ service, method, args }).catch(() => undefined);
}

/** The worker may not be listening to page loads, and never sees one that a service worker answers. */
export function tellOfPost(url: string): void {
  void callWorker('signals', 'posting', url);
  if (isOrphan() || chrome.extension.inIncognitoContext) return;
  // The time makes each note a change.
  const note = { version: POST_NOTE.version, data: { digest: digestOf(url), at: Date.now() } };
  chrome.storage.local.set({ [POST_NOTE.key]: note }).catch(() => undefined);
}
