import type { Protection } from './eligibility';

/** Protections against freezing alone. A freeze closes a page's sockets, and another page could wait on it for ever. */
export const FREEZE_PROTECTIONS: readonly Protection[] = [
  { id: 'socket', against: [], stopsFreeze: 'unless-forced', holds: (page) => page.flags.includes('socket') },
  { id: 'lock', against: [], stopsFreeze: 'unless-forced', holds: (page) => page.flags.includes('lock') },
  { id: 'opener', against: [], stopsFreeze: true, holds: (page) => page.scriptsVisiblePage },
];
