import type { PageHistory } from '../history/page-history';
import type { RunState } from './run-state';

interface Parts {
  history: PageHistory;
  pauseUntil(time: number): Promise<void>;
  registerScripts(): Promise<void>;
}

/** Call after the first scan. It acts once after the browser starts, or the extension is installed, updated or enabled. */
export async function startRun(runState: RunState, { history, pauseUntil, registerScripts }: Parts): Promise<void> {
  if (runState.current.isSetUp) return;
  await Promise.all([registerScripts(), history.foundTabsOfLastRun || pauseUntil(0)]);
  runState.saveNow({ isSetUp: true });
}
