// The values a node has until a decorator or an aggregator writes to it.
import * as v from 'valibot';
import { pageStateSchema } from '../page-state';
import { NO_TALLY } from '../work-rules';

const UNKNOWN_COST = {
  memoryBytes: null,
  memorySource: 'unknown',
  isLowerBound: false,
  cpuLoad: null,
  cpuSource: 'unknown',
} as const;

export const LOWEST_PRIORITY = { level: 'best-effort', reason: 'hidden' } as const;

export const INITIAL_PAGE = {
  ...UNKNOWN_COST,
  ...v.getFallbacks(pageStateSchema),
  data: {},
  scriptsVisiblePage: false,
  devToolsOpen: false,
  flags: [],
  flagsKnown: false,
} as const;

export const INITIAL_WORKER = { ...UNKNOWN_COST, priority: LOWEST_PRIORITY } as const;
export const INITIAL_FRAME = {
  ...INITIAL_WORKER,
  cached: false,
  flags: null,
  details: {},
  unheld: [] as string[],
  rule: null,
  tally: NO_TALLY,
  sample: null,
  sampledAt: -1,
  longTaskLoad: null,
} as const;
export const INITIAL_PROCESS = {
  ...INITIAL_WORKER,
  kind: 'renderer',
  measuredBytes: null,
  measuredCpuLoad: null,
} as const;

export const INITIAL_SYSTEM = {
  type: 'system',
  id: 'system',
  os: '',
  totalBytes: null,
  availableBytes: null,
  sampledAt: Number.NEGATIVE_INFINITY,
  keepFreeBytes: 0,
  pressure: 'unknown',
  room: 'enough',
  isRoomChanging: false,
  cpuLoad: null,
  online: true,
  hasSiteAccess: true,
  allowedSites: [],
  hasFileAccess: false,
  focusedWindowId: null,
  minimizedWindowIds: [],
  groups: [],
  onBattery: null,
  pausedUntil: 0,
  tabBytes: 0,
} as const;
