// Runs first in Headroom's own world. It can read fields, and knows when an editor cannot be read.
import * as fields from './fields';
import { ask } from './hook-channel';
import { stopListening } from './listen';
import type { AgentGlobal, Shared } from './messages';
import { watchModelEditors } from './model-editors';

const onChange = () => shared.onAction?.();
const onFound = () => {
  shared.unreadable = true;
  onChange();
};
const shared: Shared = {
  fields,
  hook: () => ask('hook'),
  unreadable: false,
  isKeyInDoubt: watchModelEditors(onFound, onChange),
  stops: [stopListening],
};
(window as unknown as AgentGlobal).headroom = shared as AgentGlobal['headroom'];
