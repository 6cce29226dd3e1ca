import { dequal } from 'dequal';
import { PAGE_SCRIPTS } from '../agent/protocol';

/** Has the browser run Headroom's scripts as each page starts, except at these match patterns. It outlasts a restart. */
export async function registerPageScripts(excludeMatches: string[]): Promise<void> {
  const scripts = Object.entries(PAGE_SCRIPTS).map(([id, { file, world, allFrames }]) => ({
    id,
    js: [file],
    world,
    allFrames,
    excludeMatches,
    matches: ['http://*/*', 'https://*/*', 'file:///*'],
    runAt: 'document_start' as const,
    matchOriginAsFallback: allFrames,
  }));
  const registered = await chrome.scripting.getRegisteredContentScripts();
  if (registered.length === 0) await chrome.scripting.registerContentScripts(scripts);
  else if (!dequal(new Set(registered[0]?.excludeMatches), new Set(excludeMatches))) {
    // `updateContentScripts` cannot empty the list. A page that starts between these calls gets its scripts when first
    // inspected.
    await chrome.scripting.unregisterContentScripts();
    await chrome.scripting.registerContentScripts(scripts);
  }
}
