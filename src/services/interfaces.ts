import type { Description } from '../graph/describers';
import type { NodeType } from '../graph/nodes';
import type { GraphEdge } from '../graph/traversal';
import type { SettingName, Settings } from '../settings/schema';
import type { PageView } from './views';

export interface SettingsService {
  get(): Settings;
  update(patch: Partial<Settings>): Settings;
  /** The settings that an administrator has locked. */
  locked(): SettingName[];
}

export interface TabsService {
  list(): PageView[];
}

export interface GraphSnapshot {
  nodes: { id: string; type: NodeType; url?: string; tabId?: number; processId?: number }[];
  edges: GraphEdge[];
}

export interface GraphService {
  snapshot(): GraphSnapshot;
  describe(nodeId: string): Record<string, Description>;
}

/** What Headroom's own pages may call. */
export interface Services {
  settings: SettingsService;
  tabs: TabsService;
  graph: GraphService;
}
