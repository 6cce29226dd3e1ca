import type { Graph } from '../graph/graph';
import type { Settings } from '../settings/schema';
import type { Clock } from '../time/clock';

/** What every policy decides from. */
export interface PolicyContext {
  graph: Graph;
  clock: Clock;
  /** The same object until a setting changes. */
  settings(): Settings;
}

export interface Policy {
  /** Acts if there is cause, and returns when to run again if nothing changes before then. */
  run(): Promise<number>;
}

/** Why a tab is being discarded. `manual` is the user choosing one tab, `bulk` choosing many. */
export type Trigger = 'timer' | 'pressure' | 'manual' | 'bulk';
