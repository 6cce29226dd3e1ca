import type { FrameFlag } from '../../graph/frame-flags';
import { listen } from '../listen';
import type { AgentMessage, LeaveAnswer, Report, RequestNotice, Terms } from '../protocol';
import { inProgressUntil, NEXT_PIECE_MS } from '../rules/progress';
import { judge, textForNet } from '../rules/verdict';
import { BLANK_RECORD } from '../state/describe-change';
import { recordsOf } from '../state/frame-state';
import { isTyping } from '../state/gesture-state';
import { matters, runningRequests } from '../state/request-state';
import { idOf } from './dom/node-ids';
import type { TextHandler } from './edit-contexts';
import type { Reporter } from './reporter';
import { takeOverEarlierInput } from './watchers/earlier-input';
import { tellOuterFrame } from './watchers/editor-frames';
import type { LiveGesture } from './watchers/gestures';
import { handOverWhenOrphaned } from './watchers/handover';
import { startWatchers } from './watchers/watchers';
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
  onEditContextText: TextHandler;
  notePdfPressed(): void;
}

/** Runs the page's leave listeners, with no prompt and no unloading, as Firefox does before it unloads a tab. */
function pageObjectsToLeaving(): boolean {
  const event = document.createEvent('BeforeUnloadEvent');
  event.initEvent('beforeunload', false, true);
  dispatchEvent(event);
  return event.defaultPrevented || Boolean(event.returnValue);
}

/** Starts watching a frame that the user has begun to use. */
export function startAgent(reporter: Reporter, hasMissedInput: boolean): Agent {
  const watchers = startWatchers({ onGesture, onLaterChange });
  const { journal } = watchers;

  let objected = false;
  let wantsText = false;
  let isInCache = false;
  let holdsWork = false;
  let holdsUnsafeText = false;
  let listeningUntil = 0;
  let typingToldAt = 0;
  let timers: ReturnType<typeof setTimeout>[] = [];

  function report(): Report {
    watchers.catchUp();
    const { requests, hasWritten } = journal.state;
    const records = recordsOf(journal.state);
    const verdict = judge({ now: Date.now(), records, transfers: requests.all, objected, hasNet: wantsText });
    const { details } = verdict;
    const flags = Object.keys(details) as FrameFlag[];
    holdsWork = flags.some((flag) => flag !== 'maybe-unsaved' && flag !== 'relies-on-net');
    holdsUnsafeText = 'relies-on-net' in details;
    tellOuterFrame('unsaved-input' in details || 'maybe-unsaved' in details ? records : null);
    keepListening();
    return { flags: [...flags, ...(hasWritten ? (['wrote'] as const) : []), 'used'], ...verdict };
  }

  /** The worker passes on requests only for as long as it is asked to. */
  function keepListening(): void {
    const actedAt = journal.last?.at ?? 0;
    const until = Math.max(
      actedAt + (holdsWork || holdsUnsafeText ? LISTEN_AFTER_EDIT_MS : LISTEN_AFTER_ACTION_MS),
      ...journal.state.requests.all.map(inProgressUntil),
    );
    if (Math.abs(until - listeningUntil) < LISTEN_SLACK_MS || Math.max(until, listeningUntil) < Date.now()) return;
    listeningUntil = until;
    void callWorker('signals', 'watchRequests', Math.max(until - Date.now(), 0)).then((arrived) => {
      if (!arrived) listeningUntil = 0;
    });
  }

  /** A page that is being typed in is in view, and is judged at the next pause. */
  function onLaterChange(): void {
    if (document.hidden || !journal.last || !isTyping(journal.last)) reporter.checkSoon();
    keepListening();
  }

  function askPage(withText: boolean): LeaveAnswer {
    objected = pageObjectsToLeaving();
    wantsText = withText;
    return { report: reporter.answer(), typed: withText ? textForNet(recordsOf(journal.state)) : [] };
  }

  async function renewTerms(): Promise<void> {
    wantsText = false;
    const terms = (await callWorker('agent', 'terms'))?.value as Terms | undefined;
    journal.send({ type: 'site-named', site: terms?.site ?? null });
    wantsText = terms?.wantsText ?? false;
    reporter.checkSoon();
  }

  function onAction(isTyped: boolean): void {
    objected = false;
    reporter.noteAction();
    keepListening();
    timers.forEach(clearTimeout);
    timers = (isTyped ? RECHECK_TYPING_MS : RECHECK_MS).map((delay) => setTimeout(reporter.check, delay));
  }

  function onGesture({ start }: LiveGesture): void {
    onAction(isTyping(start));
    if (start.kind !== 'edit' || start.at - typingToldAt < TELL_TYPING_MS) return;
    typingToldAt = start.at;
    void callWorker('signals', 'typing');
  }

  function onRequest(notice: RequestNotice): void {
    const isStart = notice.kind === 'start';
    journal.send(
      isStart
        ? { type: 'request-started', request: notice.request }
        : { type: 'request-ended', request: notice.request },
    );
    const request = journal.state.requests.all.findLast(({ id }) => id === notice.request.id);
    if (!request || !matters(request)) return;
    if (isStart) onLaterChange();
    else setTimeout(onLaterChange, NEXT_PIECE_MS);
  }

  listen('pointerup', () => onAction(false));
  // At once for each new field, in case the page hangs on this very keystroke.
  let lastTarget: number | undefined;
  listen('input', ({ target }) => {
    if (idOf(target) !== lastTarget && !holdsWork) reporter.check();
    lastTarget = idOf(target);
  });
  listen('blur', ({ target }) => target === window && reporter.check());
  listen('pagehide pageshow', ({ type }) => {
    isInCache = type === 'pagehide';
    listeningUntil = 0;
  });
  // A frozen page can say nothing more. Its leave listeners are not run, since it may well stay.
  listen('freeze', () => {
    if (isInCache) return;
    watchers.catchUp();
    const typed = wantsText ? textForNet(recordsOf(journal.state)) : [];
    const running = runningRequests(journal.state.requests, Date.now());
    if (typed.length > 0) void callWorker('agent', 'offerTypedText', typed);
    if (running.length > 0)
      void callWorker(
        'signals',
        'awaitRequests',
        running.map(({ id }) => id),
      );
  });
  chrome.runtime.onMessage.addListener((message: AgentMessage, _, reply) => {
    if (message.kind === 'requests') message.notices.forEach(onRequest);
    if (message.kind === 'renew-terms') void renewTerms();
    if (message.kind === 'waive') {
      journal.send({ type: 'waived' });
      reporter.check();
    }
    reply(message.kind === 'leave' ? askPage(message.wantsText) : null);
  });

  takeOverEarlierInput(watchers, hasMissedInput);
  handOverWhenOrphaned(watchers);
  void renewTerms();
  return {
    report,
    onEditContextText: watchers.onEditContextText,
    notePdfPressed: () => journal.send({ type: 'record-adopted', record: { ...BLANK_RECORD, rule: 'pdf-pressed' } }),
  };
}
