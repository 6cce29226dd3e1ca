import type { Answers, FrameFlag, HookState } from './messages';

export interface FrameProbe {
  /** Null if the frame has no hook. */
  hook: HookState | null;
  /** The agent's flags; null if the frame has no agent. Empty, with no agent woken, if the frame is known to be idle. */
  flags: FrameFlag[] | null;
  /** The user is, or has been, in this frame. */
  used: boolean;
  /** Counts for the memory estimate. */
  sample: object | null;
}

/**
 * Looks at a frame without leaving anything in it. The browser injects this function by its source text, so it can use
 * nothing from outside itself. A top frame younger than `agentsForMs` is sure to have a living agent.
 */
export function probeFrame(withSample: boolean, agentsForMs: number): FrameProbe {
  function ask<Question extends keyof Answers>(question: Question): Answers[Question] | null {
    let answer = null;
    const receive = (event: Event) => {
      answer = JSON.parse((event as CustomEvent).detail);
    };
    performance.addEventListener(`headroom!${question}`, receive);
    performance.dispatchEvent(new Event(`headroom?${question}`));
    performance.removeEventListener(`headroom!${question}`, receive);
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
    for (const code of body.querySelectorAll('script,style')) textLength -= code.textContent?.length ?? 0;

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
    new Uint8Array(128).fill(0);
    const { memory } = performance as { memory?: { totalJSHeapSize: number; usedJSHeapSize: number } };
    return {
      heapBytes: memory?.totalJSHeapSize ?? 0,
      elements: all,
      boxes,
      controls: document.querySelectorAll('input,select,textarea').length,
      textLength: (textLength * (boxes + 1)) / (all + 1),
      imagePixels: sumOver([...images.values()], (pixels) => pixels),
      imageBytes: loaded(/^(img|css|image)$/),
      codeBytes: loaded(/^(script|link|navigation|other)$/),
      wasmBytes: meters?.wasmBytes ?? 0,
      // The meters do not know of canvases that were made before they arrived, or in frames where they do not look.
      canvasPixels:
        meters?.canvasPixels ||
        (meters?.glPixels || (meters?.seesCanvases && !hook?.late)
          ? 0
          : sumOver(document.querySelectorAll('canvas'), (canvas) => canvas.width * canvas.height)),
      glPixels: meters?.glPixels ?? 0,
      painted: performance.getEntriesByType('paint').length > 0 ? 1 : 0,
      busyMs: meters?.busyMs ?? 0,
      ageMs: performance.now(),
      workers: meters?.workers.slice(0, 32) ?? [],
    };
  }

  const hook = ask('hook');
  // A click or a key in any subframe shows in the top frame's activation.
  const isTop = window === top;
  const isActivated = (isTop || (hook?.late ?? true)) && navigator.userActivation.hasBeenActive;
  const hasFocus = isTop ? document.activeElement?.localName === 'iframe' : document.hasFocus();
  const used = Boolean(hook?.touched) || isActivated || hasFocus;
  const isIdle =
    isTop &&
    performance.now() < agentsForMs &&
    hook &&
    !hook.late &&
    !used &&
    !hook.flags.length &&
    ask('document')?.length === 0;
  const flags = isIdle ? [] : ask('flags');
  try {
    return { hook, flags, used, sample: withSample ? takeSample() : null };
  } catch {
    // A page that breaks the counting must not hide its flags.
    return { hook, flags, used, sample: null };
  }
}
