// The hooks: the only code of Headroom's in the page's own world. They see what no other place can.
//
// From load, since each can start with no input: calls, sockets (a freeze closes them), workers and WebAssembly memory.
// From the page's first read of their API: captured tracks, which may be shown nowhere, and open devices.
// From the first input: players and file inputs outside the document, recorders, wake locks, and that a socket was used.
// `fetch`, `XMLHttpRequest`, `addEventListener` and `getContext` are never touched.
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
