// The browser injects these by their source text, so they use nothing from outside themselves.
import type { ReadingPlace } from '../protocol';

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

/** For Headroom's own world. Returns false for a server's error page. */
export function handBackPlace(place: ReadingPlace): boolean {
  const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  if ((load?.responseStatus ?? 0) >= 400) return false;
  performance.dispatchEvent(new CustomEvent('headroom:restore', { detail: place }));
  return true;
}
