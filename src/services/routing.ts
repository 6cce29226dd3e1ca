// Takes each message and port to what may answer it. Agents' signals are answered without building the graph.
import { type Broker, clientKind } from './broker';
import { LIVE_PORT, type ServiceReply } from './protocol';

/** What there is once the graph has been built. */
interface Services {
  broker: Broker;
  registry: { settled(): Promise<unknown> };
  feed: { add(port: chrome.runtime.Port): void };
}

interface Routes {
  withSignals(action: (signals: Broker) => unknown): void;
  withServices(action: (services: Services) => unknown, onFailure?: (error: unknown) => void): void;
  onUserActivity(): void;
  save(): Promise<unknown>;
}

/** Written out, because the catalogue of errors is in the script that did not start. */
const startFailure = (error: unknown): ServiceReply => ({
  ok: false,
  error: {
    code: 'internal',
    message: `Headroom could not start: ${error}`,
    text: { key: 'error_start_failed', values: [String(error)] },
  },
});

/** Call in the worker's first turn. */
export function listenToClients({ withSignals, withServices, onUserActivity, save }: Routes): void {
  const isOwnPage = (sender: chrome.runtime.MessageSender = {}) => clientKind(sender, chrome.runtime.id) === 'page';

  chrome.runtime.onMessage.addListener((request, sender, reply) => {
    if (request?.service === 'signals') {
      withSignals((signals) => signals.handle(request, sender).then(reply));
      return true;
    }
    if (isOwnPage(sender)) onUserActivity();
    withServices(
      async ({ broker, registry }) => {
        await registry.settled();
        const answer = await broker.handle(request, sender);
        // What a client has been told must still hold if the worker is stopped next.
        await save();
        reply(answer);
      },
      (error) => reply(startFailure(error)),
    );
    return true;
  });

  chrome.runtime.onConnect.addListener((port) => {
    if (port.name !== LIVE_PORT || !isOwnPage(port.sender)) port.disconnect();
    else withServices(({ registry, feed }) => registry.settled().then(() => feed.add(port)));
  });
}
