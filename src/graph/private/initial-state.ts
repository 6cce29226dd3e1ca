// The values a node has until a decorator or an aggregator writes to it.

export const INITIAL_PAGE = {
  visible: false,
  visibilityChangedAt: 0,
  audibleChangedAt: null,
  pinnedChangedAt: 0,
  loadingChangedAt: 0,
  revisits: 0,
  discardCount: 0,
  discardError: null,
  keptByUser: false,
  shielded: false,
  postDocumentId: null,
  inspectedAt: -1,
  inspectedSinceShown: false,
  devToolsOpen: false,
  flags: [],
  flagsKnown: false,
} as const;

export const INITIAL_FRAME = { flags: null } as const;

export const INITIAL_SYSTEM = {
  type: 'system',
  id: 'system',
  totalBytes: null,
  availableBytes: null,
  sampledAt: Number.NEGATIVE_INFINITY,
  keepFreeBytes: 0,
  pressure: 'unknown',
  cpuLoad: null,
  online: true,
} as const;
