import type { Protocol } from 'puppeteer-core';
import { attachToChildren, type Session } from './session';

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
  session: Session;
  /** The frame or worker that it was found in. */
  owner: Target | undefined;
  /** The ids of the contexts in which the site's scripts run: one for each frame, or the worker's own. */
  contexts: Set<number>;
}

/** Follows what happens in every target. */
export interface TargetObserver {
  /** Called before the target runs any script, if it is a new one. */
  onTarget(target: Target): Promise<unknown> | undefined;
  onContext?(target: Target, contextId: number): Promise<unknown>;
}

/** Finds every target as it starts, and keeps V8's sampler running in it. */
export class Targets {
  #targets: Target[] = [];
  readonly #observers: TargetObserver[];
  /** How many new documents a page has shown. */
  navigations = 0;

  constructor(observers: TargetObserver[]) {
    this.#observers = observers;
  }

  get all(): Target[] {
    this.#targets = this.#targets.filter(({ session }) => !session.detached);
    return this.#targets;
  }

  /** Follows what starts under a browser, a page or a worker. */
  async watch(parent: Session, owner?: Target): Promise<void> {
    parent.on('Target.detachedFromTarget', () => this.#sampleAll());
    await attachToChildren(parent, (session, info) => void this.add(session, info, owner));
  }

  async add(session: Session, info: Protocol.Target.TargetInfo, owner?: Target): Promise<void> {
    const { targetId: id, type, url } = info;
    const isSites = SCRIPTED_TYPES.includes(type) && !BROWSERS_OWN.test(url) && url !== HELPER_PAGE;
    const calls = isSites ? this.#follow({ id, type, session, owner, contexts: new Set() }) : [];
    // A waiting target may not answer until it runs. Any call may fail: workers have no pages, and targets come and go.
    await Promise.allSettled([...calls, session.send('Runtime.runIfWaitingForDebugger')]);
  }

  #follow(target: Target): unknown[] {
    const { session, contexts } = target;
    this.#targets.push(target);
    session.on('Page.frameNavigated', ({ frame }) => {
      if (target === this.all.find((other) => other.type === 'page') && !frame.parentId) this.navigations++;
      this.#sampleAll();
    });
    session.on('Runtime.executionContextCreated', ({ context: { id, auxData } }) => {
      if (auxData?.isDefault === false) return;
      contexts.add(id);
      Promise.allSettled(this.#observers.map((observer) => observer.onContext?.(target, id)));
    });
    session.on('Runtime.executionContextDestroyed', ({ executionContextId }) => contexts.delete(executionContextId));
    session.on('Runtime.executionContextsCleared', () => contexts.clear());
    return [
      startSampling(session),
      this.watch(session, target),
      session.send('Page.enable'),
      ...this.#observers.map((observer) => observer.onTarget(target)),
      session.send('Runtime.enable'),
    ];
  }

  /** A document that goes away stops the sampler for its whole process. Starting one that runs does nothing. */
  #sampleAll(): void {
    Promise.allSettled(this.all.map(({ session }) => startSampling(session)));
  }
}

const startSampling = (session: Session) =>
  session.send('HeapProfiler.startSampling', { samplingInterval: SAMPLING_INTERVAL });
