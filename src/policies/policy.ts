import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import type { Settings } from '../settings/schema';
import type { Clock } from '../time/clock';

/** What every policy decides from. */
export interface PolicyContext {
  graph: Graph;
  clock: Clock;
  /** The same object until a setting changes. */
  settings(): Settings;
}

/** Ways to make the graph fresher before deciding on it. */
export interface Sensors {
  sampleSystemMemory(): Promise<void>;
  /** Only the pages whose figures are old for their age. */
  sampleStalePages(): Promise<void>;
  /** The same, at the least cost to the pages, and without the browser's own figures. */
  glanceAtStalePages(): Promise<void>;
  samplePages(pages: readonly PageNode[]): Promise<void>;
  /** `measure` waits the second that the browser's own figures take. */
  sampleAllPages(measure?: boolean): Promise<void>;
  /** Each page's share of one core. */
  sampleCpu(pages: readonly PageNode[]): Promise<Map<PageNode, number | null>>;
}

export interface Policy {
  /** Acts if there is cause, and returns when to run again if nothing changes before then. */
  run(): Promise<number>;
}

/** Why a tab is being discarded, or `freeze`. `manual` is the user choosing one tab, `bulk` choosing many. */
export type Trigger = 'timer' | 'pressure' | 'budget' | 'startup' | 'manual' | 'bulk' | 'freeze';
