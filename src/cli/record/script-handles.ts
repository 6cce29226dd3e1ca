import type { Connection, ConnectionTransport } from 'puppeteer-core';

/** Finds the elements that a script's calls, such as `waitForSelector`, have left a handle on. Puppeteer keeps no list. */
export class ScriptHandles {
  /** The session of each, by object id. */
  readonly #sessions = new Map<string, string>();

  /** Gives a transport to use in place of this one. */
  overhear(inner: ConnectionTransport): ConnectionTransport {
    const outer: ConnectionTransport = { send: (message) => inner.send(message), close: () => inner.close() };
    inner.onclose = () => outer.onclose?.();
    inner.onmessage = (message) => {
      if (message.includes('"subtype":"node"')) this.#note(message);
      outer.onmessage?.(message);
    };
    return outer;
  }

  /** Those from `setup` are the script's to keep. */
  forget(): void {
    this.#sessions.clear();
  }

  /** An element that has left its document would be kept alive by the handle alone, and pass for the page's leak. */
  async releaseDetached(connection: Connection | undefined): Promise<void> {
    const releasing = [...this.#sessions].map(async ([objectId, sessionId]) => {
      const session = connection?.session(sessionId);
      const functionDeclaration = 'function () { return this.isConnected; }';
      const answer = await session
        ?.send('Runtime.callFunctionOn', { objectId, functionDeclaration })
        .catch(() => undefined);
      if (answer?.result.value === true) return;
      this.#sessions.delete(objectId);
      if (answer) await session?.send('Runtime.releaseObject', { objectId });
    });
    await Promise.allSettled(releasing);
  }

  #note(message: string): void {
    const objectIds: string[] = [];
    const { sessionId } = JSON.parse(message, (_, value) => {
      if (value?.subtype === 'node' && typeof value.objectId === 'string') objectIds.push(value.objectId);
      return value;
    });
    for (const objectId of objectIds) this.#sessions.set(objectId, sessionId);
  }
}
