/** What holds for a document whatever the user does in it. */
export const documentFlags = () => ({
  pdf: document.contentType === 'application/pdf',
  'web-app': matchMedia('(display-mode:standalone),(display-mode:window-controls-overlay)').matches,
  'has-opener': window.opener,
  offline: !navigator.onLine,
  notifications: window === top && window.Notification?.permission === 'granted',
});
