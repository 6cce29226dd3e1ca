// Runs in the page's own world, in every frame, to see what the user does there and what the page sends away.

import { documentFlags } from './document-flags';
import { watchTransfers } from './hook/transfers';
import { watchUserActions } from './hook/user-actions';
import { answer, ask, namesThatHold, REOPENED, signal } from './hook-channel';

// It outlives an update of the extension, and goes on serving the new agent.
if (!ask('hook')) {
  const late = Boolean(document.body?.firstChild);
  const user = watchUserActions();
  const transfers = watchTransfers(user.lastWord);

  // `document.open()` shows itself as a new root element.
  new MutationObserver(() => signal(REOPENED)).observe(document, { childList: true });

  answer('document', () => namesThatHold(documentFlags()));
  answer('hook', () => {
    const { touched, ...actions } = user.state();
    const { saves, upload, holdsFile } = transfers();
    const flags = namesThatHold({ ...actions, upload, 'unsaved-input': holdsFile });
    return { flags: [...flags, ...(ask('sessions') ?? [])], touched, late, saves };
  });
}
