import type { FrameFlag } from '../../graph/frame-flags';

export const asksPassword = () =>
  [...document.querySelectorAll('input[type=password]')].some((input) => input.checkVisibility());

/** What holds for the document whatever the user does in it, as far as the document itself shows. */
export function documentFlags(): FrameFlag[] {
  const isTop = window === top;
  const holds: Partial<Record<FrameFlag, unknown>> = {
    pdf: document.contentType === 'application/pdf',
    'web-app': isTop && matchMedia('(display-mode:standalone),(display-mode:window-controls-overlay)').matches,
    'has-opener': window.opener,
    'asks-password': asksPassword(),
    offline: !navigator.onLine,
    notifications: isTop && window.Notification?.permission === 'granted',
    visible: isTop && document.visibilityState === 'visible',
  };
  return (Object.keys(holds) as FrameFlag[]).filter((flag) => holds[flag]);
}
