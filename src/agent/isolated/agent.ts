import type { FrameFlag } from '../../graph/frame-flags';
import { listen } from '../listen';
import type { AgentMessage, LastWords, Report, Terms } from '../protocol';
import { inProgressUntil } from '../rules/progress';
import { judge } from '../rules/verdict';
import { handOverWhenOrphaned, takeOverEarlierInput } from './earlier-input';
import { type Gesture, isTyping } from './gestures';
import { startObservers } from './observers';
import type { Reporter } from './reporter';
import { callWorker } from './worker-link';

/** A page may take a while to clear a message that it has sent. */
const RECHECK_MS = [250, 1200, 5000];
/** Judging may read much of the page, so it waits for a pause in the typing. */
const RECHECK_TYPING_MS = [1200];
/** Requests matter for this long after an action, and for this long after an edit, which may be saved by a timer. */
const LISTEN_AFTER_ACTION_MS = 30_000;
const LISTEN_AFTER_EDIT_MS = 600_000;
const TELL_TYPING_MS = 1000;
const LISTEN_SLACK_MS = 15_000;

export interface Agent {
  report(): Report;
}

/** Runs the page's leave listeners, with no prompt and no unloading, as Firefox does before it unloads a tab. */
function pageObjectsToLeaving(): boolean {
  const event = document.createEvent('BeforeUnloadEvent');
  event.initEvent('beforeunload', false, true);
  dispatchEvent(event);
  return event.defaultPrevented || Boolean(event.returnValue);
}

/** Starts observing a frame that the user has begun to use. */
export function startAgent(reporter: Reporter, hasMissedInput: boolean): Agent {
  const observers = startObservers(onLaterChange);
  const { gestures, changes, transfers } = observers;

  let objected = false;
  let wantsText = false;
  let isInCache = false;
  let holdsWork = false;
  let listeningUntil = 0;
  let typingToldAt = 0;
  let timers: ReturnType<typeof setTimeout>[] = [];

  function report(): Report {
    observers.compareForms();
    observers.moves.review();
    const observed = { transfers: transfers.observe(), changes: changes.observe() };
    // A few words are less than work only because they would be held.
    if (!wantsText) for (const change of observed.changes) change.words = undefined;
    const { details, rule, tally } = judge({ ...observed, now: Date.now(), objected });
    const flags = Object.keys(details) as FrameFlag[];
    holdsWork = flags.some((flag) => flag !== 'maybe-unsaved');
    observers.tellOuterFrame('unsaved-input' in details || 'maybe-unsaved' in details);
    keepListening();
    return { flags: [...flags, 'used'], details, rule, tally };
  }

  /** The worker passes on requests only for as long as it is asked to. */
  function keepListening(): void {
    const actedAt = gestures.last?.at ?? 0;
    const until = Math.max(
      actedAt + (holdsWork ? LISTEN_AFTER_EDIT_MS : LISTEN_AFTER_ACTION_MS),
      ...transfers.observe().map(inProgressUntil),
    );
    if (Math.abs(until - listeningUntil) < LISTEN_SLACK_MS || Math.max(until, listeningUntil) < Date.now()) return;
    listeningUntil = until;
    void callWorker('signals', 'watchRequests', Math.max(until - Date.now(), 0)).then((arrived) => {
      if (!arrived) listeningUntil = 0;
    });
  }

  /** A page that is being typed in is in view, and is judged at the next pause. */
  function onLaterChange(): void {
    if (document.hidden || !gestures.last || !isTyping(gestures.last)) reporter.checkSoon();
    keepListening();
  }

  function askPage(withText: boolean): LastWords {
    objected = pageObjectsToLeaving();
    return { report: reporter.answer(), typed: withText ? changes.typedText() : [] };
  }

  async function renewTerms(): Promise<void> {
    wantsText = false;
    const terms = (await callWorker('agent', 'terms'))?.value as Terms | undefined;
    transfers.site = terms?.site ?? null;
    wantsText = terms?.wantsText ?? false;
    reporter.checkSoon();
  }

  function onAction(gesture?: Gesture): void {
    objected = false;
    reporter.noteAction();
    keepListening();
    timers.forEach(clearTimeout);
    timers = (gesture && isTyping(gesture) ? RECHECK_TYPING_MS : RECHECK_MS).map((delay) =>
      setTimeout(reporter.check, delay),
    );
  }
  gestures.onBegin(onAction);
  gestures.onBegin(({ kind, at }) => {
    if (kind !== 'edit' || at - typingToldAt < TELL_TYPING_MS) return;
    typingToldAt = at;
    void callWorker('signals', 'typing');
  });
  listen('pointerup', () => onAction());
  // At once for each new field, in case the page hangs on this very keystroke.
  let lastTarget: EventTarget | null = null;
  listen('input', ({ target }) => {
    if (target !== lastTarget && !holdsWork) reporter.check();
    lastTarget = target;
  });
  listen('blur', ({ target }) => target === window && reporter.check());
  listen('pagehide pageshow', ({ type }) => {
    isInCache = type === 'pagehide';
    listeningUntil = 0;
  });
  // A frozen page can say nothing more. Its leave listeners are not run, since it may well stay.
  listen('freeze', () => {
    if (isInCache) return;
    const [typed, running] = [wantsText ? changes.typedText() : [], transfers.running()];
    if (typed.length > 0) void callWorker('agent', 'offerTypedText', typed);
    if (running.length > 0)
      void callWorker(
        'signals',
        'awaitRequests',
        running.map(({ id }) => id),
      );
  });
  chrome.runtime.onMessage.addListener((message: AgentMessage, _, reply) => {
    for (const notice of message.kind === 'requests' ? message.notices : []) {
      if (notice.kind === 'start') transfers.start(notice.request);
      else transfers.end(notice.request);
    }
    if (message.kind === 'renew-terms') void renewTerms();
    if (message.kind === 'waive') {
      changes.waive();
      reporter.check();
    }
    reply(message.kind === 'leave' ? askPage(message.wantsText) : null);
  });

  takeOverEarlierInput(observers, hasMissedInput);
  handOverWhenOrphaned(observers);
  void renewTerms();
  return { report };
}
