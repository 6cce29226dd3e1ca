// Runs in the page's own world, in every frame, to see what only the page's APIs show.

import { watchSessions } from './hook/sessions';
import { watchTransfers } from './hook/transfers';
import { watchUserActions } from './hook/user-actions';
import { ASK, isAnswered, STATE, signal } from './hook-channel';
import type { FrameFlag, HookState } from './messages';

// A hook outlives an update of the extension, and goes on serving the new agent.
if (!isAnswered(ASK, STATE)) {
  const late = Boolean(document.body?.firstChild);
  const user = watchUserActions();
  const sessions = watchSessions();
  const transfers = watchTransfers(user.lastWord);

  performance.addEventListener(ASK, () => {
    const { touched, ...actions } = user.state();
    const { saves, upload, holdsFile } = transfers();
    const holds: Partial<Record<FrameFlag, unknown>> = {
      ...actions,
      ...sessions(),
      upload,
      'unsaved-input': holdsFile,
    };
    const state: HookState = {
      flags: (Object.keys(holds) as FrameFlag[]).filter((flag) => holds[flag]),
      touched,
      late,
      saves,
    };
    signal(STATE, JSON.stringify(state));
  });
}
