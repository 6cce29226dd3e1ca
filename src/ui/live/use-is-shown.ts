import { useEffect, useState } from 'preact/hooks';

/** A view that was left open in a hidden tab must not keep the worker awake, or have every page sampled. */
export function useIsShown(): boolean {
  const [isShown, setShown] = useState(!document.hidden);
  useEffect(() => {
    const update = () => setShown(!document.hidden);
    update();
    document.addEventListener('visibilitychange', update);
    return () => document.removeEventListener('visibilitychange', update);
  }, []);
  return isShown;
}
