// Runs in Headroom's own world, just before the agent, which reports what this finds.
import { trackEdits } from './edits';
import { isOpaque } from './fields';
import { ask } from './hook-channel';
import { stopListening } from './listen';
import type { AgentGlobal } from './messages';

const askHook = () => ask('hook');
const shared: AgentGlobal['headroom'] = {
  ...trackEdits(() => shared.onAction?.(), askHook),
  hook: askHook,
  isOpaque,
  stop: stopListening,
};
(window as unknown as AgentGlobal).headroom = shared;
