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
 * Looks at a frame without leaving anything that the page can see. The browser injects this function by its source
 * text, so it can use nothing from outside itself. In the page's world it gives null if the page has replaced something
 * that it needs.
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

  let turn = 0;
  /** One item from each of `count` equal stretches. The golden ratio keeps it out of step with a repeating structure. */
  function spread<T>(items: ArrayLike<T>, count: number): T[] {
    const picked: T[] = [];
    for (let i = 0; i < count; i++)
      picked.push(items[Math.floor(((i + ((turn++ * 0.618034) % 1)) * items.length) / count)] as T);
    return picked;
  }

  /** Estimates what the document holds from a spread of its elements, so that a huge page gets no more looks. */
  function countContent() {
    // Each look costs the page memory, and the first reading of a style much more, so small pages get little of either.
    const [FEWEST_LOOKS, MOST_LOOKS, FEWEST_TO_READ_STYLES] = [24, 400, 500];
    const [MOST_CHILDREN, DEEPEST_SHADOW] = [8, 12];
    const counts = {
      elements: 0,
      boxes: 0,
      textBlocks: 0,
      textRuns: 0,
      generatedBoxes: 0,
      clippingBoxes: 0,
      positionedBoxes: 0,
      cells: 0,
      grids: 0,
      links: 0,
      controls: 0,
      options: 0,
      shadowRoots: 0,
      textLength: 0,
      canvasPixels: 0,
    };

    /** An empty block is cheap. What layout keeps for a box depends on what it holds and how it is drawn. */
    function countLayout(element: Element, weight: number): void {
      const { display, overflowX, position } = getComputedStyle(element);
      let textRuns = 0;
      for (let i = 0, child = element.firstChild; child && i < MOST_CHILDREN; i++, child = child.nextSibling)
        if (child.nodeType === Node.TEXT_NODE && /\S/.test(child.nodeValue ?? '')) textRuns++;
      const first = element.firstElementChild;
      const hasLines = textRuns > 0 || (first && getComputedStyle(first).display.startsWith('inline'));
      const generated = ['::before', '::after'].filter((part) => getComputedStyle(element, part).content !== 'none');
      counts.textRuns += weight * textRuns;
      counts.generatedBoxes += weight * (generated.length + Number(display === 'list-item'));
      if (hasLines && display !== 'inline') counts.textBlocks += weight;
      if (overflowX !== 'visible') counts.clippingBoxes += weight;
      if (position !== 'static') counts.positionedBoxes += weight;
      if (display === 'table-cell') counts.cells += weight;
      if (display.endsWith('grid')) counts.grids += weight;
    }

    /** The tree stands for `weight` like it. The shadow trees in it share its `allowance` of looks. */
    function countTree(root: Element | ShadowRoot, weight: number, allowance: number, depth: number): void {
      const total = (selector: string) => weight * root.querySelectorAll(selector).length;
      function sumOver<T>(items: ArrayLike<T>, value: (item: T) => number): number {
        const some = spread(items, Math.min(items.length, allowance));
        return some.reduce((sum, item) => sum + (weight * value(item) * items.length) / some.length, 0);
      }

      const elements = root.querySelectorAll(':not(script,style)');
      const looks = Math.min(elements.length, allowance, Math.max(Math.floor(elements.length / 50), FEWEST_LOOKS));
      const each = looks && (weight * elements.length) / looks;
      const picked = spread(elements, looks);
      const shown = picked.filter((element) => element.checkVisibility({ contentVisibilityAuto: true }));
      counts.elements += weight * elements.length;
      counts.boxes += each * shown.length;
      if (counts.elements >= FEWEST_TO_READ_STYLES) for (const element of shown) countLayout(element, each);
      counts.links += (total('a[href]') * shown.length) / (looks || 1);
      counts.controls += total('input,select,textarea');
      counts.options += total('option');
      counts.canvasPixels += sumOver(root.querySelectorAll('canvas'), ({ width, height }) => width * height);
      const lengthOf = (node: Node) => node.textContent?.length ?? 0;
      const text = weight * lengthOf(root) - sumOver(root.querySelectorAll('script,style'), lengthOf);
      counts.textLength += (Math.max(text, 0) * (shown.length + 1)) / (looks + 1);

      if (depth === DEEPEST_SHADOW) return;
      // A whole app may sit in the shadow tree of one child, which a spread would miss or count many times over.
      const children = root.childElementCount <= Math.min(allowance, FEWEST_LOOKS) ? [...root.children] : [];
      const trees = [...new Set([...children, ...picked])].flatMap((host) =>
        host.shadowRoot ? { tree: host.shadowRoot, alike: children.includes(host) ? weight : each } : [],
      );
      for (const { tree, alike } of trees) {
        counts.shadowRoots += alike;
        countTree(tree, alike, Math.floor(allowance / trees.length) || 1, depth + 1);
      }
    }

    countTree(document.body ?? document.documentElement, 1, MOST_LOOKS, 0);
    return counts;
  }

  /**
   * Chrome keeps the memory that it worked in while loading until V8 first shrinks its heaps: just after 30 s,
   * or a little later if the page is busy. An object that nothing holds shows whether that is still to come.
   */
  function awaitsCleanup(): boolean {
    const world = globalThis as { headroomMarker?: WeakRef<object> };
    const age = performance.now();
    if (age > 31_000) return age < 60_000 && isOwnWorld && world.headroomMarker?.deref() !== undefined;
    if (isOwnWorld) world.headroomMarker = new WeakRef({});
    return true;
  }

  function takeSample() {
    const meters = ask('meters');
    const content = countContent();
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
      ...content,
      awaitsCleanup: Number(awaitsCleanup()),
      codeBytes: code.reduce((sum, { decodedBodySize }) => sum + decodedBodySize, 0),
      resources: resources.length,
      earlierDocuments:
        window === top && history.length > 1 ? navigation.entries().filter((entry) => !entry.sameDocument).length : 0,
      wasmBytes: meters?.wasmBytes ?? 0,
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

/** Injected by its source text, into Headroom's own world. Returns false for a server's error page. */
export function handBackPlace(place: ReadingPlace): boolean {
  const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if ((load?.responseStatus ?? 0) >= 400) return false;
  performance.dispatchEvent(new CustomEvent('headroom:restore', { detail: place }));
  return true;
}
