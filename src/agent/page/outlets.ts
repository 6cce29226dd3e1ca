import { addListener, quietly, signal } from '../channel';
import { listen, once, USE_EVENTS } from '../listen';
import { filesOf } from './early-input';
import { prototypeOf, wrap, wrapGetter } from './wrap';

const { now } = Date;
/** A page that keeps a copy of a field, or sends a message, does so this soon after the event. */
const ANSWER_MS = 200;

/** Returns a function that is true the first time that it is called soon after one of these events. */
function firstAfter(types: string): () => boolean {
  let until = 0;
  listen(types, () => {
    until = now() + ANSWER_MS;
  });
  return () => {
    const isFirst = now() < until;
    until = 0;
    return isFirst;
  };
}

/** Notes that the page wrote to a socket or to its storage, which are not requests. It never looks at what. */
function hookWrites(): void {
  const [followsAction, followsInput] = [firstAfter('keydown click'), firstAfter('input change click')];
  wrap<WebSocket>(prototypeOf('WebSocket'), 'send', (socket) => {
    if (socket.readyState === socket.OPEN && followsAction()) signal('socket-used', socket.url);
  });
  const onStored = () => followsInput() && signal('stored', null);
  // Assigning to a key calls no method, so the page's reaching for the storage has to stand for it.
  for (const name of ['localStorage', 'sessionStorage']) wrapGetter(window, name, onStored);
  for (const name of ['put', 'add']) wrap(prototypeOf('IDBObjectStore'), name, onStored);
}

/** The ways in and out of a page that the worker cannot see. */
export function watchOutlets(): void {
  listen(USE_EVENTS, once(hookWrites));

  // The events of an input that is not in the document reach no listener but its own.
  const onChosen = quietly(({ isTrusted, target }: Event) => {
    const input = target as HTMLInputElement;
    if (isTrusted && !input.isConnected) signal('chosen', filesOf(input.files));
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
