import { useLayoutEffect, useRef } from 'preact/hooks';

/** What Escape would close, in the order in which each was opened. */
const closers: { current(): void }[] = [];

function onKeyDown(event: KeyboardEvent): void {
  if (event.key !== 'Escape' || event.isComposing || event.defaultPrevented) return;
  // Chrome closes the whole toolbar popup for an Escape that the page has not claimed.
  event.preventDefault();
  closers.at(-1)?.current();
}

/** While `isOpen`, Escape calls `close`, unless something that was opened later is open too. */
export function useEscape(isOpen: boolean, close: () => void): void {
  const closer = useRef(close);
  closer.current = close;
  useLayoutEffect(() => {
    if (!isOpen) return undefined;
    closers.push(closer);
    addEventListener('keydown', onKeyDown);
    return () => {
      closers.splice(closers.indexOf(closer), 1);
      if (closers.length === 0) removeEventListener('keydown', onKeyDown);
    };
  }, [isOpen]);
}
