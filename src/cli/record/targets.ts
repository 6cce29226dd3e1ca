import type { CDPSession, Protocol } from 'puppeteer-core';

/** The mean bytes between samples. V8's own 32 KB would take minutes to show a slow leak. */
export const SAMPLING_INTERVAL = 4096;

/** A page that the recorder opens for its own use. */
export const HELPER_PAGE = 'about:blank#headroom';

const SCRIPTED_TYPES = ['page', 'iframe', 'worker', 'shared_worker', 'service_worker'];
/** A browser's own pages and extensions are not the site's. */
const BROWSERS_OWN = /^(chrome|chrome-extension|chrome-untrusted|devtools|edge):/;

/** A page, a frame in another process, or a worker. */
export interface Target {
  id: string;
  type: string;
  session: CDPSession;
  /** The frame or worker that it was found in. */
  owner: Target | undefined;
}

/** Finds every target as it starts, and keeps V8's sampler running in it. */
export class Targets {
  readonly #targets = new Map<string, Target>();
  /** How many new documents a page has shown. */
  navigations = 0;

  get all(): Target[] {
    return [...this.#targets.values()].filter(({ session }) => !session.detached);
  }

  async watch(parent: CDPSession, owner?: Target): Promise<void> {
    parent.on('Target.attachedToTarget', (event) => this.#add(parent, owner, event));
    parent.on('Target.detachedFromTarget', ({ sessionId }) => {
      this.#targets.delete(sessionId);
      this.#sampleAll();
    });
    await parent.send('Target.setAutoAttach', { autoAttach: true, waitForDebuggerOnStart: true, flatten: true });
  }

  #add(
    parent: CDPSession,
    owner: Target | undefined,
    { sessionId, targetInfo }: Protocol.Target.AttachedToTargetEvent,
  ): void {
    const session = parent.connection()?.session(sessionId);
    if (!session) return;
    const { targetId: id, type, url } = targetInfo;
    const calls: Promise<unknown>[] = [];
    if (SCRIPTED_TYPES.includes(type) && !BROWSERS_OWN.test(url) && url !== HELPER_PAGE) {
      const target = { id, type, session, owner };
      this.#targets.set(sessionId, target);
      session.on('Page.frameNavigated', ({ frame }) => {
        if (target === this.all.find((other) => other.type === 'page') && !frame.parentId) this.navigations++;
        this.#sampleAll();
      });
      calls.push(startSampling(session), this.watch(session, target), session.send('Page.enable'));
    }
    // A waiting target may not answer until it runs. Any call may fail: workers have no pages, and targets come and go.
    Promise.allSettled([...calls, session.send('Runtime.runIfWaitingForDebugger')]);
  }

  /** A document that goes away stops the sampler for its whole process. Starting one that runs does nothing. */
  #sampleAll(): void {
    Promise.allSettled(this.all.map(({ session }) => startSampling(session)));
  }
}

const startSampling = (session: CDPSession) =>
  session.send('HeapProfiler.startSampling', { samplingInterval: SAMPLING_INTERVAL });
