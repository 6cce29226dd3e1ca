import type { AgentGlobal, FrameFlag, HookState, MeterReading } from './messages';

export interface FrameProbe {
  /** Null if the frame has no hook. */
  hook: HookState | null;
  /** The agent's flags; null if there is no agent in the world that was probed. */
  flags: FrameFlag[] | null;
  /** The user is, or has been, in this frame. */
  used: boolean;
  /** Counts for the memory estimate. */
  sample: object | null;
}

/**
 * Looks at a frame without leaving anything in it. The browser injects this function by its source text, so it can use
 * nothing from outside itself.
 */
export function probeFrame(): FrameProbe {
  function ask<T>(question: string, answerType: string): T | null {
    let answer = null;
    const receive = (event: Event) => {
      answer = JSON.parse((event as CustomEvent).detail);
    };
    performance.addEventListener(answerType, receive);
    performance.dispatchEvent(new Event(question));
    performance.removeEventListener(answerType, receive);
    return answer;
  }

  /** Estimates a sum from an even spread of the items, so that a huge page is as quick to probe as a small one. */
  function sumOver<T>(items: ArrayLike<T>, value: (item: T) => number): number {
    const looks = Math.min(items.length, 499);
    let sum = 0;
    // The golden ratio keeps the spread from falling in step with a repeating structure.
    for (let i = 0; i < looks; i++)
      sum += value(items[Math.floor(((i + ((i * 0.618) % 1)) * items.length) / looks)] as T);
    return looks && (sum * items.length) / looks;
  }

  function takeSample() {
    const meters = ask<MeterReading>('headroom-meter', 'headroom-reading');
    const elements = document.querySelectorAll('*');
    const inShadow = (element: Element): number =>
      element.shadowRoot
        ? [...element.shadowRoot.querySelectorAll('*')].reduce((sum, inner) => sum + 1 + inShadow(inner), 0)
        : 0;
    const rendered = (value: (element: Element) => number) =>
      sumOver(elements, (element) => (element.checkVisibility({ contentVisibilityAuto: true }) ? value(element) : 0));
    let textLength = 0;
    const texts = document.createTreeWalker(document, NodeFilter.SHOW_TEXT);
    for (let i = 0; i < 20_000 && texts.nextNode(); i++) {
      const text = texts.currentNode as Text;
      if (text.length < 200 || text.parentElement?.checkVisibility({ contentVisibilityAuto: true }))
        textLength += text.length;
    }
    const ownText = (element: Element) =>
      [...element.childNodes].slice(0, 999).reduce((sum, node) => sum + (node instanceof Text ? node.length : 0), 0);
    if (texts.nextNode()) textLength = Math.max(textLength, rendered(ownText));

    const images = new Map(
      [...document.images].map((image) => [image.currentSrc, image.naturalWidth * image.naturalHeight]),
    );
    const resources = [
      ...performance.getEntriesByType('navigation'),
      ...performance.getEntriesByType('resource'),
    ] as PerformanceResourceTiming[];
    const loaded = (types: RegExp) =>
      sumOver(resources, (entry) => (types.test(entry.initiatorType) ? entry.decodedBodySize : 0));
    // V8 goes on counting buffers that it has freed until the next one is allocated.
    crypto.getRandomValues(new Uint8Array(128));
    const { memory } = performance as { memory?: { totalJSHeapSize: number; usedJSHeapSize: number } };
    let controller: string | undefined;
    try {
      controller = navigator.serviceWorker?.controller?.scriptURL;
    } catch {
      // A sandboxed frame may not ask.
    }
    return {
      heapBytes: memory?.totalJSHeapSize ?? 0,
      elements: elements.length + sumOver(elements, inShadow),
      boxes: rendered((element) => 1 + inShadow(element)),
      controls: document.querySelectorAll('input,select,textarea').length,
      textLength,
      imagePixels: sumOver([...images.values()], (pixels) => pixels),
      imageBytes: loaded(/^(img|css|image)$/),
      codeBytes: loaded(/^(script|link|navigation|other)$/),
      wasmBytes: meters?.wasmBytes ?? 0,
      // The meters do not know of canvases that were made before they arrived.
      canvasPixels:
        meters?.canvasPixels ||
        (meters?.glPixels || !hook?.late
          ? 0
          : sumOver(document.querySelectorAll('canvas'), (canvas) => canvas.width * canvas.height)),
      glPixels: meters?.glPixels ?? 0,
      painted: performance.getEntriesByType('paint').length > 0 ? 1 : 0,
      busyMs: meters?.busyMs ?? 0,
      ageMs: performance.now(),
      workers: [
        ...(meters?.workers ?? []).slice(0, 32),
        ...(controller ? [{ kind: 'service', key: 0, url: controller }] : []),
      ],
    };
  }

  const hook = ask<HookState>('headroom-ask', 'headroom-state');
  const flags = (window as unknown as Partial<AgentGlobal>).headroom?.flags?.() ?? null;
  const missedSomething = (hook?.late ?? true) && navigator.userActivation.hasBeenActive;
  const used = Boolean(hook?.touched) || missedSomething || document.hasFocus();
  try {
    return { hook, flags, used, sample: takeSample() };
  } catch {
    // A page that breaks the counting must not hide its flags.
    return { hook, flags, used, sample: null };
  }
}
