// The browser injects these by their source text, so they use nothing from outside themselves.
import type { HookState, ReadingPlace } from '../protocol';

/** Where a frame is: its address, and its index in each of its ancestors. */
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

/** For the page's world, where it costs far less than a probe. False only if the hooks saw no input and nothing to tell. */
export function mayHaveNews(): boolean {
  let hooks: HookState | undefined;
  const receive = (event: Event) => {
    hooks = (event as CustomEvent).detail;
  };
  performance.addEventListener('headroom:hooks!', receive);
  performance.dispatchEvent(new CustomEvent('headroom:hooks?'));
  performance.removeEventListener('headroom:hooks!', receive);
  return !hooks || hooks.touched || hooks.late || hooks.flags.length > 0 || document.hasFocus();
}

/** For Headroom's own world. A server's error page is not given it. */
export function handBackPlace(place: ReadingPlace): void {
  const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if ((load?.responseStatus ?? 0) >= 400) return;
  performance.dispatchEvent(new CustomEvent('headroom:restore', { detail: place }));
}
