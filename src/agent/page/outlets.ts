import { addListener, quietly, signal } from '../channel';
import { fileNames, listen, once, USE_EVENTS } from '../listen';
import { prototypeOf, wrap } from './wrap';

const { now } = Date;
/** A page that sends a message does so this soon after the key or the click. */
const ANSWER_MS = 200;

/** Notes that the page wrote to a socket, which is no request. It never looks at what. */
function hookSockets(): void {
  let until = 0;
  listen('keydown click', () => {
    until = now() + ANSWER_MS;
  });
  wrap<WebSocket>(prototypeOf('WebSocket'), 'send', (socket) => {
    if (socket.readyState !== socket.OPEN || now() >= until) return;
    until = 0;
    signal('socket-used', socket.url);
  });
}

/** The ways in and out of a page that the worker cannot see. */
export function watchOutlets(): void {
  listen(USE_EVENTS, once(hookSockets));

  // The events of an input that is not in the document reach no listener but its own.
  const onChosen = quietly(({ isTrusted, target }: Event) => {
    const input = target as HTMLInputElement;
    if (isTrusted && !input.isConnected)
      signal(
        'chosen',
        fileNames(input.files).map((name) => ({ name })),
      );
  });
  const hookPickers = once(() => {
    for (const name of ['click', 'showPicker']) {
      wrap<HTMLInputElement>(
        prototypeOf('HTMLInputElement'),
        name,
        (input) => input.type === 'file' && addListener(input, 'input', onChosen),
      );
    }
  });
  listen(USE_EVENTS, hookPickers);
}
