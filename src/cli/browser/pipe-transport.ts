import type { Readable, Writable } from 'node:stream';
import type { ConnectionTransport } from 'puppeteer-core';

/** DevTools messages over the two streams of `--remote-debugging-pipe`, where a zero byte ends each. */
export function pipeTransport(commands: Writable, replies: Readable): ConnectionTransport {
  const transport: ConnectionTransport = {
    send: (message) => commands.write(`${message}\0`),
    close: () => commands.end(),
  };
  let unfinished = '';
  replies.setEncoding('utf8').on('data', (text: string) => {
    const messages = text.split('\0');
    messages[0] = unfinished + messages[0];
    unfinished = messages.pop() ?? '';
    // What awaits one message must have run before the next arrives.
    for (const message of messages) setImmediate(() => transport.onmessage?.(message));
  });
  replies.on('close', () => setImmediate(() => transport.onclose?.()));
  // A broken pipe means that the browser is stopping, and its exit says more.
  for (const pipe of [commands, replies]) pipe.on('error', () => undefined);
  return transport;
}
