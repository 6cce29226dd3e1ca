import browser from 'webextension-polyfill';
import { ServiceError } from '../messages/service-error';
import type { Services } from './interfaces';
import { LIVE_PORT, type ServiceReply, type ServiceRequest } from './protocol';
import type { LiveUpdate } from './views';

export type Remote<S> = {
  [M in keyof S]: S[M] extends (...args: infer Args) => infer Result ? (...args: Args) => Promise<Result> : never;
};

const RETRY_MS = 250;

/** A message that found no worker was not delivered, so sending it again is safe. */
async function send(request: ServiceRequest, retries = 8): Promise<ServiceReply> {
  try {
    return await browser.runtime.sendMessage(request);
  } catch (error) {
    if (retries === 0 || !/Receiving end does not exist/.test((error as Error).message)) throw error;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    return send(request, retries - 1);
  }
}

export function remote<Name extends keyof Services>(service: Name): Remote<Services[Name]> {
  const call = async (method: string, args: unknown[]) => {
    const reply = await send({ service, method, args, wantsText: true });
    if (reply.ok) return reply.value;
    throw new ServiceError(reply.error.code, reply.error.text ?? reply.error.message);
  };
  return new Proxy({} as Remote<Services[Name]>, {
    get:
      (_, method: string) =>
      (...args: unknown[]) =>
        call(method, args),
  });
}

/** Receives the graph and then its changes, starting again whenever the worker does. */
export function subscribe(onUpdate: (update: LiveUpdate) => void, onLost: () => void): () => void {
  let port: browser.Runtime.Port;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let failures = 0;
  const connect = () => {
    port = browser.runtime.connect({ name: LIVE_PORT });
    port.onMessage.addListener((update) => {
      failures = 0;
      onUpdate(update as LiveUpdate);
    });
    port.onDisconnect.addListener(() => {
      // Reading the error marks it as handled.
      void browser.runtime.lastError;
      if (++failures > 3) onLost();
      retry = setTimeout(connect, RETRY_MS * Math.min(failures, 20));
    });
  };
  connect();
  return () => {
    clearTimeout(retry);
    port.disconnect();
  };
}
