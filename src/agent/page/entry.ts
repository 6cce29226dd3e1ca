// The hooks: the only code of Headroom's in the page's own world. They see what no other place can.
import type { FrameFlag } from '../../graph/frame-flags';
import { answer, ask, signal } from '../channel';
import { hasPageStarted } from '../listen';
import { watchEarlyInput } from './early-input';
import { watchMedia } from './media';
import { watchMeters } from './meters';
import { watchOutlets } from './outlets';
import { watchSessions, watchSockets } from './sessions';

const { keys } = Object;
const late = hasPageStarted();

// They outlive an update of the extension, and go on serving the new agent.
if (!late || !ask('hooks')) {
  const isTouched = watchEarlyInput(late);
  const sessions = watchSessions();
  const media = watchMedia(isTouched, late);
  const hasSocket = watchSockets(late);
  watchOutlets();

  // `document.open()` shows itself as a new root element.
  new MutationObserver(() => signal('reopened', null)).observe(document, { childList: true });

  answer('meters', watchMeters(late));
  answer('hooks', () => {
    const holds: Partial<Record<FrameFlag, unknown>> = { ...media(), ...sessions() };
    const flags = (keys(holds) as FrameFlag[]).filter((flag) => holds[flag]);
    return { flags, touched: isTouched(), hasSocket: hasSocket(), late };
  });
}
