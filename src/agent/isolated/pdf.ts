// The browser's PDF viewer shows no script its fields or its events. All that can be seen is that the user acted in it.
import { listen } from '../listen';
import { isOrphan } from './worker-link';

/** The browser says for five seconds that the user has just acted. */
const LOOK_EVERY_MS = 4000;

/** Returns a way to ask whether the user has pressed in this PDF since the last yes. `look` should ask it. */
export function watchPdf(late: boolean, look: () => void): () => boolean {
  if (document.contentType !== 'application/pdf') return () => false;
  const { userActivation } = navigator;
  // A PDF that a link led to counts as activated by the press on that link.
  const startedActive = !late && userActivation.hasBeenActive;
  let [isKnown, wasActive] = [false, false];
  const timer = setInterval(() => (isOrphan() ? clearInterval(timer) : document.hidden || look()), LOOK_EVERY_MS);
  listen('visibilitychange', look);
  return () => {
    const isPressed = isKnown || startedActive ? userActivation.isActive && !wasActive : userActivation.hasBeenActive;
    wasActive = userActivation.isActive;
    isKnown ||= isPressed;
    return isPressed;
  };
}
