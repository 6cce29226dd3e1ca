import type { PageNode } from '../graph/nodes';
import { realTimers, SECOND } from '../time/clock';
import { load } from './tab-actions';

const LOOK_EVERY = SECOND / 50;
const LONGEST_WAIT = SECOND;

/** For what the browser does soon, and announces with no event. */
async function briefly(isDone: () => Promise<boolean>): Promise<void> {
  for (let waited = 0; waited < LONGEST_WAIT && !(await isDone()); waited += LOOK_EVERY)
    await new Promise<void>((resolve) => realTimers.after(LOOK_EVERY, resolve));
}

const isPopupClosed = async () => (await chrome.runtime.getContexts({ contextTypes: ['POPUP'] })).length === 0;

/**
 * Chrome leaves a discarded tab blank if it is activated while the toolbar popup is open. Reloading it is the last
 * resort, since only Chrome's own way of loading it puts back what was in its fields.
 */
export async function showTab(page: PageNode): Promise<void> {
  const wasDiscarded = page.discarded;
  if (wasDiscarded) await briefly(isPopupClosed);
  await chrome.tabs.update(page.tabId, { active: true });
  await chrome.windows.update(page.windowId, { focused: true });
  if (!wasDiscarded) return;
  await briefly(async () => (await chrome.tabs.get(page.tabId)).status !== 'unloaded');
  await load(page.tabId);
}
