// The sentinel: all that runs in Headroom's own world until the user does something. It is in every top frame, and in a
// subframe once that is used. It touches few of the page's objects, since each costs this world a copy of its class.
import type { FrameFlag } from '../../graph/frame-flags';
import { addListener, answer, ask, onSignal } from '../channel';
import { hasPageStarted, listen, USE_EVENTS } from '../listen';
import { documentFlags } from '../probe/document-flags';
import type { OwnWorld, Report } from '../protocol';
import { type Agent, startAgent } from './agent';
import { listenToEditContexts } from './edit-contexts';
import { comeBack } from './homecoming';
import { watchPdf } from './pdf';
import { keepReadingPlace } from './reading-place';
import { createReporter, NOTHING_TO_REPORT } from './reporter';
import { callWorker, isOrphan, tellOfPost } from './worker-link';

/** The worker goes on hearing requests for 30 s after a sign of the user. */
const PRESENCE_MS = 25_000;

/** A countdown to a download may run on while the user dismisses a banner. */
const COUNTDOWN_MS = 15_000;

function startSentinel(late: boolean): void {
  let agent: Agent | undefined;
  const ownFlags = new Set<FrameFlag>();
  let userSeenAt = Date.now();
  const firstInput = Promise.withResolvers<void>();

  const isNewlyPressedPdf = watchPdf(late, () => reporter.check());

  function currentReport(): Report {
    if (isNewlyPressedPdf()) {
      use(false);
      agent?.notePdfPressed();
    }
    const report = agent?.report() ?? NOTHING_TO_REPORT;
    // A page that is freezing may not have been probed yet, and cannot be afterwards.
    const flagsAtFreeze = ownFlags.has('asleep') ? documentFlags() : [];
    const all = [...report.flags, ...(ask('hooks')?.flags ?? []), ...ownFlags, ...flagsAtFreeze];
    return { ...report, flags: [...new Set(all)] };
  }
  const reporter = createReporter(currentReport);

  function use(hasMissedInput: boolean): void {
    if (agent || isOrphan()) return;
    agent = startAgent(reporter, hasMissedInput);
    reporter.check();
  }

  /** The worker gives the frame that now has focus an agent. A script can move focus too, as often as it likes. */
  function enterFrame(): void {
    firstInput.resolve();
    if (ownFlags.has('entered-frame') && !navigator.userActivation.isActive) return;
    ownFlags.add('entered-frame');
    reporter.check();
    callWorker('agent', 'frameEntered');
  }

  listen<KeyboardEvent>(USE_EVENTS, ({ key }) => {
    use(false);
    // These may still be down from switching tabs.
    if (!/^(Control|Shift|Alt|Meta)$/.test(key)) firstInput.resolve();
  });
  onSignal('use', () => use(false));
  const followFocus = listenToEditContexts((editor, text) => {
    use(false);
    agent?.onEditContextText(editor, text);
    firstInput.resolve();
  });
  onSignal('changed', reporter.checkSoon);
  (globalThis as OwnWorld).headroomReport = () => (isOrphan() ? undefined : reporter.answer());
  answer('sentinel', () => {
    if (isOrphan()) return undefined;
    return agent || reporter.answer().flags.length > 0 ? 'busy' : 'quiet';
  });
  listen('blur', ({ target }) => {
    if (target === window) setTimeout(() => (window === top ? document.hasFocus() : !document.hidden) && enterFrame());
  });
  listen<DragEvent>('dragleave', ({ relatedTarget }) => relatedTarget instanceof HTMLIFrameElement && enterFrame());
  // A page that goes into the back/forward cache is frozen too, but its tab is not.
  let isInCache = false;
  listen('pagehide pageshow', ({ type }) => {
    isInCache = type === 'pagehide';
  });
  listen('freeze', () => {
    if (isInCache) return;
    ownFlags.add('asleep');
    reporter.check();
  });
  listen('resume', () => {
    if (!ownFlags.delete('asleep')) return;
    reporter.repeatSoon();
    // The worker may have thawed the page to ask it something, and is waiting.
    reporter.check();
  });
  // The pointer comes before the click, which gives a sleeping worker time to hear the request that the click starts.
  listen('pointerover', () => {
    if (Date.now() - userSeenAt < PRESENCE_MS) return;
    userSeenAt = Date.now();
    callWorker('signals', 'userIsHere');
  });
  if (window === top) {
    // A page that is about to be loaded afresh must be put in its place again then.
    let staying = Promise.resolve();
    const { hasScrolled, goToAnchor } = keepReadingPlace(() => staying.then(() => callWorker('agent', 'placed')));
    const onStale = () => ownFlags.add('wrote') && reporter.check();
    const hasReturned = !late && (document as { wasDiscarded?: boolean }).wasDiscarded;
    if (hasReturned) staying = comeBack({ used: firstInput.promise, goToAnchor, onStale });
    // The worker leaves an unused page unread for a while, but needs its place in case another program discards it.
    listen('visibilitychange', () => document.hidden && !agent && hasScrolled() && callWorker('agent', 'leftScrolled'));
    addListener(navigation, 'navigate', ({ formData, destination, downloadRequest, userInitiated }: NavigateEvent) => {
      if (formData) tellOfPost(destination.url);
      const isUnprompted = !agent || (performance.now() < COUNTDOWN_MS && !navigator.userActivation.isActive);
      if (downloadRequest === null || userInitiated || !isUnprompted) return;
      ownFlags.add('starts-download');
      reporter.check();
    });
  }

  if (!late) return;
  followFocus();
  const hooks = ask('hooks');
  const isActivated = navigator.userActivation.hasBeenActive || document.queryCommandEnabled('undo');
  if (hooks?.touched || ((hooks?.late ?? true) && isActivated)) use(true);
}

const late = hasPageStarted() || window !== top;
if (!late || !ask('sentinel')) startSentinel(late);
