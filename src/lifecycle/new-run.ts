import type { Graph } from '../graph/graph';
import type { PageHistory } from '../history/page-history';
import type { Store } from '../storage/store';
import { NEVER } from '../time/clock';
import type { RunState } from './run-state';

interface Parts {
  graph: Graph;
  history: PageHistory;
  local: Store;
  pauseUntil(time: number): Promise<void>;
  registerScripts(): Promise<void>;
}

/** Call after the first scan. It acts once after the browser starts, or the extension is installed, updated or enabled. */
export async function startRun(
  runState: RunState,
  { graph, history, local, pauseUntil, registerScripts }: Parts,
): Promise<void> {
  if (runState.current.isSetUp) return;
  // Releases up to 0.4.0 kept an account of memory under this key.
  local.delete('allowance');
  const endsPause = graph.system.pausedUntil === NEVER && !history.foundTabsOfLastRun;
  await Promise.all([registerScripts(), endsPause && pauseUntil(0)]);
  runState.saveNow({ isSetUp: true });
}
