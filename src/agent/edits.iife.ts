// Runs in Headroom's own world, just before the agent, which reports what this finds.
import { trackEdits } from './edits';
import { stopListening } from './listen';
import type { AgentGlobal } from './messages';

const shared = (window as unknown as AgentGlobal).headroom;
shared.edits = trackEdits(shared);
shared.stops.push(stopListening);
