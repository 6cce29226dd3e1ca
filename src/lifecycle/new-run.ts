import type { PageHistory } from '../history/page-history';
import type { Store } from '../storage/store';
import type { RunState } from './run-state';

interface Parts {
  history: PageHistory;
  local: Store;
  pauseUntil(time: number): Promise<void>;
  registerScripts(): Promise<void>;
}

/** Call after the first scan. It acts once after the browser starts, or the extension is installed, updated or enabled. */
export async function startRun(
  runState: RunState,
  { history, local, pauseUntil, registerScripts }: Parts,
): Promise<void> {
  if (runState.current.isSetUp) return;
  // Releases up to 0.4.0 kept an account of memory under this key.
  local.delete('allowance');
  await Promise.all([registerScripts(), history.foundTabsOfLastRun || pauseUntil(0)]);
  runState.saveNow({ isSetUp: true });
}
