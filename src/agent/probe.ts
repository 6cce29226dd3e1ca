import type { FrameFlag } from '../graph/frame-flags';
import type { Answers, HookState, OwnWorld, ReadingPlace, Report } from './protocol';

export interface FrameProbe {
  /** Null if the frame has no hooks. */
  hooks: HookState | null;
  /** Null if the frame has no sentinel. A quiet one has nothing to report. */
  sentinel: Answers['sentinel'] | null;
  /** Only in Headroom's own world, since the page must not read it. */
  report: Report | null;
  /** What holds for the document whatever the user does in it. */
  flags: FrameFlag[];
  /** The user is, or has been, in this frame. */
  used: boolean;
  childFrames: number;
  place: ReadingPlace | null;
  /** Counts for the memory estimate. */
  sample: object | null;
}

export interface ProbeOptions {
  withSample: boolean;
  withLocks: boolean;
  /** The user has been in a frame inside this one, so its agent must start. */
  use: boolean;
}

/**
 * Looks at a frame without leaving anything in it. The browser injects this function by its source text, so it can use
 * nothing from outside itself. In the page's world it gives null if the page has replaced something that it needs.
 */
export async function probeFrame(
  { withSample, withLocks, use }: ProbeOptions,
  isOwnWorld: boolean,
): Promise<FrameProbe | null> {
  function post(type: string): void {
    const event = document.createEvent('Event');
    event.initEvent(`headroom:${type}`);
    performance.dispatchEvent(event);
  }

  function ask<Question extends keyof Answers>(question: Question): Answers[Question] | null {
    let answer = null;
    const receive = (event: Event) => {
      answer = (event as CustomEvent).detail;
    };
    performance.addEventListener(`headroom:${question}!`, receive);
    post(`${question}?`);
    performance.removeEventListener(`headroom:${question}!`, receive);
    return answer;
  }

  /** Estimates a sum from a spread of the items. Each one looked at costs the page memory, so small pages get few looks. */
  function sumOver<T>(items: ArrayLike<T>, value: (item: T) => number): number {
    const { length } = items;
    const looks = Math.min(length, Math.max(Math.min(Math.floor(length / 50), 400), 24));
    let sum = 0;
    // The golden ratio keeps the spread from falling in step with a repeating structure.
    for (let i = 0; i < looks; i++) sum += value(items[Math.floor(((i + ((i * 0.618) % 1)) * length) / looks)] as T);
    return looks && (sum * length) / looks;
  }

  function takeSample() {
    const meters = ask('meters');
    const body = document.body ?? document.documentElement;
    const elements = body.querySelectorAll(':not(script,style)');
    const inShadow = (element: Element): number =>
      element.shadowRoot
        ? [...element.shadowRoot.querySelectorAll('*')].reduce((sum, inner) => sum + 1 + inShadow(inner), 0)
        : 0;
    const all = elements.length + sumOver(elements, inShadow);
    const boxes = sumOver(elements, (element) =>
      element.checkVisibility({ contentVisibilityAuto: true }) ? 1 + inShadow(element) : 0,
    );
    let textLength = body.textContent?.length ?? 0;
    for (const source of body.querySelectorAll('script,style')) textLength -= source.textContent?.length ?? 0;

    const resources = [
      ...performance.getEntriesByType('navigation'),
      ...performance.getEntriesByType('resource'),
    ] as PerformanceResourceTiming[];
    const code = resources.filter(({ initiatorType }) => /^(script|link|navigation|other)$/.test(initiatorType));
    const workers = meters?.workers.slice(0, 32) ?? [];
    const serviceUrl = resources[0]?.workerStart && navigator.serviceWorker.controller?.scriptURL;
    if (serviceUrl && workers[0]?.kind !== 'service') workers.push({ kind: 'service', key: 0, url: serviceUrl });
    // V8 goes on counting buffers that it has freed until the next one is allocated.
    new Uint8Array(128).fill(0);
    const { memory } = performance as { memory?: { totalJSHeapSize: number } };
    return {
      heapBytes: memory?.totalJSHeapSize ?? 0,
      elements: all,
      boxes,
      controls: document.querySelectorAll('input,select,textarea').length,
      textLength: (textLength * (boxes + 1)) / (all + 1),
      codeBytes: code.reduce((sum, { decodedBodySize }) => sum + decodedBodySize, 0),
      resources: resources.length,
      earlierDocuments:
        window === top && history.length > 1 ? navigation.entries().filter((entry) => !entry.sameDocument).length : 0,
      wasmBytes: meters?.wasmBytes ?? 0,
      canvasPixels: sumOver(document.querySelectorAll('canvas'), (canvas) => canvas.width * canvas.height),
      painted: performance.getEntriesByType('paint').length > 0 ? 1 : 0,
      busyMs: meters?.busyMs ?? 0,
      ageMs: performance.now(),
      workers,
    };
  }

  /** The browser lists the locks of the whole origin, and says which are this document's only through one of its own. */
  async function holdsLock(): Promise<boolean> {
    const allLocks = () => navigator.locks.query().then(({ held = [], pending = [] }) => [...held, ...pending]);
    if ((await allLocks()).length === 0) return false;
    // A worker's locks look like those of other tabs, so a page with a worker is taken to hold any lock of its origin.
    if (ask('hooks')?.late || ask('meters')?.workers.some(({ kind }) => kind !== 'service')) return true;
    const name = `headroom:${Math.random()}`;
    const locks = await navigator.locks.request(name, allLocks);
    const own = locks.find((lock) => lock.name === name);
    return locks.some((lock) => lock !== own && lock.clientId === own?.clientId);
  }

  try {
    const lock = withLocks && (await holdsLock().catch(() => false));
    if (use) post('use');
    const hooks = ask('hooks');
    const isTop = window === top;
    const holds: Partial<Record<FrameFlag, unknown>> = {
      lock,
      socket: hooks?.hasSocket,
      pdf: document.contentType === 'application/pdf',
      'web-app': isTop && matchMedia('(display-mode:standalone),(display-mode:window-controls-overlay)').matches,
      'has-opener': window.opener,
      'asks-password': [...document.querySelectorAll('input[type=password]')].some((input) => input.checkVisibility()),
      offline: !navigator.onLine,
      notifications: isTop && window.Notification?.permission === 'granted',
      visible: isTop && document.visibilityState === 'visible',
    };
    // A click or a key in any subframe shows in the top frame's activation.
    const isActivated = (isTop || (hooks?.late ?? true)) && navigator.userActivation.hasBeenActive;
    const hasFocus = isTop ? document.activeElement?.localName === 'iframe' : document.hasFocus();
    const probe = {
      hooks,
      sentinel: ask('sentinel'),
      report: (isOwnWorld && (globalThis as OwnWorld).headroomReport?.()) || null,
      flags: (Object.keys(holds) as FrameFlag[]).filter((flag) => holds[flag]),
      used: Boolean(hooks?.touched) || isActivated || hasFocus,
      place: isTop ? ask('place') : null,
      childFrames: Number(window.length) || 0,
    };
    try {
      return { ...probe, sample: withSample ? takeSample() : null };
    } catch {
      // A page that breaks the counting must not hide its flags.
      return { ...probe, sample: null };
    }
  } catch {
    return null;
  }
}

/** Where a frame is: its address, and its index in each of its ancestors. Injected by its source text too. */
export function locateFrame(): { url: string; path: number[] } | null {
  try {
    const path: number[] = [];
    for (let frame: Window = window; frame !== top && path.length < 20; frame = frame.parent) {
      let index = frame.parent.length - 1;
      while (index >= 0 && frame.parent[index] !== frame) index--;
      path.unshift(index);
    }
    return { url: location.href.slice(0, 2000), path };
  } catch {
    return null;
  }
}

/** Injected by its source text, into Headroom's own world. */
export function handBackPlace(place: ReadingPlace): void {
  performance.dispatchEvent(new CustomEvent('headroom:restore', { detail: place }));
}
