import { listen } from './listen';

/** Many pages set their title just after loading, or in answer to being hidden. */
const LOAD_GRACE_MS = 2500;
const HIDE_GRACE_MS = 300;
/** A lone change this soon after loading may be a slow start, so it is forgotten after a while. */
const SLOW_START_MS = 20_000;
const FORGET_MS = 300_000;

const titleAndIcon = () => document.title + document.querySelector<HTMLLinkElement>('link[rel~=icon]')?.href;

/** Notices a page that changes its title or icon while hidden, as mail and chat do. */
export function watchBackgroundUpdates(onChange: () => void): () => boolean {
  let updates = false;
  let shown = '';
  let changes = 0;
  let loadedAt = 0;
  let hiddenAt = 0;
  let forget: ReturnType<typeof setTimeout> | undefined;

  const observer = new MutationObserver(() => {
    const now = performance.now();
    if (shown === titleAndIcon()) return;
    shown = titleAndIcon();
    if (++changes < 3 && (now < loadedAt + LOAD_GRACE_MS || now < hiddenAt + HIDE_GRACE_MS)) return;
    updates = true;
    clearTimeout(forget);
    if (changes > 2 || now > loadedAt + SLOW_START_MS) observer.disconnect();
    else {
      forget = setTimeout(() => {
        updates = false;
        onChange();
      }, FORGET_MS);
    }
    onChange();
  });

  function follow(event?: Event): void {
    if (event?.type === 'DOMContentLoaded') loadedAt = performance.now();
    observer.disconnect();
    if (!document.hidden || !document.head || document.readyState === 'loading') return;
    hiddenAt = performance.now();
    shown = titleAndIcon();
    changes = 0;
    observer.observe(document.head, { subtree: true, childList: true, characterData: true, attributeFilter: ['href'] });
  }

  listen('DOMContentLoaded visibilitychange', follow);
  follow();
  return () => updates;
}
