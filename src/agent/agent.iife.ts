// Runs in Headroom's own world: in every top frame, and in a subframe once the user has been there.
// Until something happens it touches none of the page's objects, since each costs this world its own copy of their classes.
import { documentFlags } from './document-flags';
import { answer, CHANGED, ENTERED, namesThatHold } from './hook-channel';
import { listen, stopListening } from './listen';
import type { AgentGlobal, FrameFlag } from './messages';

/** A page may take a while to clear a message it has sent. */
const RECHECK_MS = [0, 1000, 5000];

/** A page with nothing to say sends nothing: the first message costs its process memory. */
let reported: FrameFlag[] | undefined = [];
let timers: ReturnType<typeof setTimeout>[] = [];
let waiting = false;
let reportsSinceAction = 0;
let enteredFrame = false;
let saves = 0;
let isAwake = false;

const shared = (window as unknown as AgentGlobal).headroom;
const { edits } = shared;
shared.onAction = onAction;
shared.stops.push(stopListening);

/** Every page gets these events, so only an agent that is already awake hears them. */
function followLifecycle(): void {
  listen('visibilitychange', check);
  listen('pagehide', () => window !== top && reported?.length && send('report', []));
  listen<PageTransitionEvent>('pageshow', (event) => {
    // The worker forgot this document when it went into the back/forward cache.
    if (!event.persisted) return;
    reported = undefined;
    check();
  });
}

function currentFlags(): FrameFlag[] {
  if (!isAwake) followLifecycle();
  isAwake = true;
  const hook = shared.hook();
  if (hook && hook.saves !== saves) edits.markSaved();
  saves = hook?.saves ?? 0;
  const { unsaved, handedOver } = edits.state();
  const holds: Partial<Record<FrameFlag, unknown>> = {
    'unsaved-input': unsaved,
    worked: handedOver,
    ...documentFlags(),
    'entered-frame': enteredFrame,
  };
  return [...new Set([...[hook?.flags ?? []].flat(), ...namesThatHold(holds)])];
}

/** After an update or removal this agent has no worker, and falls silent. */
function isOrphan(): boolean {
  if (chrome.runtime?.id) return false;
  for (const stop of shared.stops) stop();
  performance.removeEventListener(CHANGED, checkSoon);
  return true;
}

function send(method: string, ...args: unknown[]): void {
  if (isOrphan()) return;
  chrome.runtime.sendMessage({ service: 'agent', method, args }).catch(() => {
    reported = undefined;
    checkSoon();
  });
}

function check(): void {
  const flags = currentFlags();
  if (`${flags}` === `${reported ?? 0}`) return;
  reported = flags;
  reportsSinceAction++;
  send('report', flags);
}

/** For changes that the page causes. One that never stops is heard less and less often; a discard always asks anew. */
function checkSoon(): void {
  if (waiting) return;
  waiting = true;
  setTimeout(
    () => {
      waiting = false;
      check();
    },
    Math.min(20 * 2 ** reportsSinceAction, 300_000),
  );
}

function onAction(): void {
  if (isOrphan()) return;
  reportsSinceAction = 0;
  // At once the first time, in case the page hangs on this very keystroke.
  if (!reported?.includes('unsaved-input')) check();
  timers.forEach(clearTimeout);
  timers = RECHECK_MS.map((delay) => setTimeout(check, delay));
}

function enterFrame(): void {
  // A script can move focus too, as often as it likes.
  if (isOrphan() || (enteredFrame && !navigator.userActivation.isActive)) return;
  enteredFrame = true;
  check();
  send('frameEntered');
}

performance.addEventListener(ENTERED, enterFrame);
listen(
  'dragleave',
  (event) => !enteredFrame && (event as DragEvent).relatedTarget instanceof HTMLIFrameElement && enterFrame(),
);
listen('online offline freeze pointerup', check);
performance.addEventListener(CHANGED, checkSoon);

answer('flags', () => {
  if (isOrphan()) return undefined;
  const flags = currentFlags();
  // The worker now believes this answer, so whatever follows it, or is still on its way, must be reported anew.
  if (`${flags}` !== `${reported}`) {
    reported = undefined;
    checkSoon();
  }
  return flags;
});
