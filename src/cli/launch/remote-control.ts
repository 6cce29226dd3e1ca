import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession, ProtocolError } from 'puppeteer-core';
import { type BrowserProcess, type Ending, quotedOutput } from '../browser/browser-process';

/** A call to a dying browser fails a moment before its exit says why. */
const EXPLANATION_MS = 1000;

/** A browser that hands over to one with the same profile exits as if all were well. A headless one fails to lock it. */
const seemsAlreadyOpen = ({ code, output }: Ending) => code === 0 || /SingletonLock: File exists/.test(output);

export class BrowserStopped extends Error {
  constructor(ending: Ending) {
    const guess = seemsAlreadyOpen(ending) ? ' Is this profile already open?' : '';
    super(`The browser stopped before Headroom loaded (${ending.how}).${guess}${quotedOutput(ending)}`);
  }
}

export interface RemoteControl {
  /** Rejects with the browser's own words once it has stopped. */
  send: CDPSession['send'];
  sendTo(sessionId: string): CDPSession['send'];
}

/**
 * Calls DevTools without attaching to anything, as Puppeteer's `Browser` would: that keeps Headroom's worker awake,
 * and sites can notice it.
 */
export async function remoteControl({ transport, ended }: BrowserProcess): Promise<RemoteControl> {
  const stopped = ended.then((ending) => Promise.reject(new BrowserStopped(ending)));
  stopped.catch(() => undefined);
  const { Connection } = await import('puppeteer-core');
  const connection = new Connection('', transport);

  const senderTo =
    (receiver: Pick<CDPSession, 'send'>): CDPSession['send'] =>
    (method, params) => {
      const reply = (async () => receiver.send(method, params))().catch(async (error: ProtocolError) => {
        // Only an error that the browser itself sent has an original message.
        if (error.originalMessage) throw new Error(`The browser refused ${method}: ${error.originalMessage}`);
        await sleep(EXPLANATION_MS);
        throw error;
      });
      return Promise.race([reply, stopped]);
    };
  return { send: senderTo(connection), sendTo: (sessionId) => senderTo(connection.session(sessionId) as CDPSession) };
}
