import * as v from 'valibot';
import { digestOf, POST_NOTE } from '../agent/post-note';
import { decode, type Format } from '../storage/store';

const NOTE: Format<{ digest: number }> = { version: POST_NOTE.version, schema: v.object({ digest: v.number() }) };

/**
 * Hears the note that a page leaves as it posts a form, and erases it. Call in the worker's first turn. Returns what to
 * call when the page's own message arrives, after which its note adds nothing.
 */
export function listenToPostNotes(onUnheard: (digest: number) => void): (url: string) => void {
  const heard = new Set<number>();
  chrome.storage.local.onChanged.addListener((changes) => {
    const note = decode(NOTE, changes[POST_NOTE.key]?.newValue);
    if (!note) return;
    if (!heard.delete(note.digest)) onUnheard(note.digest);
    void chrome.storage.local.remove(POST_NOTE.key);
  });
  return (url) => void heard.add(digestOf(url));
}
