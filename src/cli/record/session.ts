import { EventEmitter } from 'node:events';
import type { CDPEvents, CDPSession } from 'puppeteer-core';

/** A line to one target, in the DevTools protocol. */
export interface Session {
  send: CDPSession['send'];
  on<Name extends keyof CDPEvents>(name: Name, listener: (event: CDPEvents[Name]) => void): unknown;
  off<Name extends keyof CDPEvents>(name: Name, listener: (event: CDPEvents[Name]) => void): unknown;
  readonly detached: boolean;
  /** Only in a browser that the recorder has started. Another program's connection is not ours to use. */
  connection?: CDPSession['connection'];
}

/** A frame's or a worker's session, whose messages travel inside those of its parent. */
class NestedSession extends EventEmitter {
  detached = false;
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  readonly #parent: Session;
  readonly #sessionId: string;
  #lastId = 0;

  constructor(parent: Session, sessionId: string) {
    super();
    this.#parent = parent;
    this.#sessionId = sessionId;
  }

  send(method: string, params: object = {}): Promise<unknown> {
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, { resolve, reject });
      const message = JSON.stringify({ id, method, params });
      this.#parent.send('Target.sendMessageToTarget', { sessionId: this.#sessionId, message }).catch(reject);
    }).finally(() => this.#waiting.delete(id));
  }

  receive(message: string): void {
    const { id, method, params, result, error } = JSON.parse(message);
    if (method) this.emit(method, params);
    else if (error) this.#waiting.get(id)?.reject(new Error(error.message));
    else this.#waiting.get(id)?.resolve(result);
  }

  end(): void {
    this.detached = true;
    for (const { reject } of this.#waiting.values()) reject(new Error('The target has gone.'));
    this.emit('ended');
  }
}

/** Calls `onChild` with each target that starts under this one. It waits to be told to run. */
export function attachToChildren(
  parent: Session,
  onChild: (session: Session, info: CDPEvents['Target.attachedToTarget']['targetInfo']) => void,
): Promise<unknown> {
  const nested = new Map<string, NestedSession>();
  parent.on('Target.attachedToTarget', ({ sessionId, targetInfo }) => {
    if (!parent.connection) nested.set(sessionId, new NestedSession(parent, sessionId));
    const session = parent.connection?.()?.session(sessionId) ?? nested.get(sessionId);
    if (session) onChild(session as Session, targetInfo);
  });
  parent.on('Target.receivedMessageFromTarget', ({ sessionId, message }) => nested.get(sessionId)?.receive(message));
  parent.on('Target.detachedFromTarget', ({ sessionId }) => {
    nested.get(sessionId)?.end();
    nested.delete(sessionId);
  });
  if (parent instanceof NestedSession)
    parent.once('ended', () => {
      for (const child of nested.values()) child.end();
    });
  const flatten = Boolean(parent.connection);
  return parent.send('Target.setAutoAttach', { autoAttach: true, waitForDebuggerOnStart: true, flatten });
}
