import { type Clock, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';

export type DebuggerApi = Pick<typeof chrome.debugger, 'attach' | 'detach' | 'sendCommand' | 'onEvent' | 'onDetach'>;

/** The page itself, a frame of it in another process, or a worker. */
export interface Target {
  /** Undefined for the page itself. */
  sessionId?: string;
  isWorker: boolean;
  url: string;
}

/** Collecting a large heap takes seconds. */
const LONGEST_COMMAND = 30 * SECOND;
const AUTO_ATTACH = { autoAttach: true, waitForDebuggerOnStart: false, flatten: true };

export class NoAnswer extends Error {}

/** The debugger's attachment to one tab, and to its frames and workers as they come and go. */
export class DebuggerLink {
  readonly targets = new Map<string | undefined, Target>([[undefined, { isWorker: false, url: '' }]]);
  #collector: ((sessionId: string | undefined, method: string, params: unknown) => void) | undefined;

  /** `onLost` is called if the user cancels from Chrome's bar, or if the browser takes the debugger off by itself. */
  constructor(
    private readonly api: DebuggerApi,
    private readonly clock: Clock,
    private readonly tabId: number,
    private readonly onLost: (isByUser: boolean) => void,
  ) {}

  async attach(): Promise<void> {
    await this.api.attach({ tabId: this.tabId }, '1.3');
    this.api.onEvent.addListener(this.#onEvent);
    this.api.onDetach.addListener(this.#onDetach);
  }

  /** Call once after `attach`. */
  async followChildren(sessionId?: string): Promise<void> {
    await this.send({ sessionId }, 'Target.setAutoAttach', AUTO_ATTACH);
  }

  async detach(): Promise<void> {
    this.api.onEvent.removeListener(this.#onEvent);
    this.api.onDetach.removeListener(this.#onDetach);
    await this.api.detach({ tabId: this.tabId }).catch(() => undefined);
  }

  async send<Result>({ sessionId }: Pick<Target, 'sessionId'>, method: string, params: object = {}): Promise<Result> {
    const sending = this.api.sendCommand({ tabId: this.tabId, sessionId }, method, { ...params });
    const reply = await withDeadline(
      sending.then((result) => ({ result })),
      LONGEST_COMMAND,
      this.clock,
    );
    if (!reply) throw new NoAnswer();
    return reply.result as Result;
  }

  /** A domain announces all that it knows as it is enabled. It is disabled again at once, so that it holds nothing. */
  async list<Item>(target: Target, domain: string, event: string): Promise<Item[]> {
    const items: Item[] = [];
    this.#collector = (sessionId, method, params) => {
      if (sessionId === target.sessionId && method === `${domain}.${event}`) items.push(params as Item);
    };
    await Promise.all([this.send(target, `${domain}.enable`), this.send(target, `${domain}.disable`)]);
    this.#collector = undefined;
    return items;
  }

  readonly #onDetach = ({ tabId }: chrome.debugger.Debuggee, reason: string) =>
    void (tabId === this.tabId && this.onLost(reason === 'canceled_by_user'));

  readonly #onEvent = (source: chrome.debugger.DebuggerSession, method: string, params?: object) => {
    if (source.tabId !== this.tabId) return;
    this.#collector?.(source.sessionId, method, params);
    const { sessionId, targetInfo } = params as { sessionId: string; targetInfo: { type: string; url: string } };
    if (method === 'Target.detachedFromTarget') this.targets.delete(sessionId);
    if (method !== 'Target.attachedToTarget') return;
    this.targets.set(sessionId, { sessionId, isWorker: targetInfo.type !== 'iframe', url: targetInfo.url });
    this.followChildren(sessionId).catch(() => undefined);
  };
}
