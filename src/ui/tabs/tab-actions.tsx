import { type ComponentChildren, createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { textOf } from '../../messages/message';
import type { BulkOutcome, DiscardOutcome } from '../../services/interfaces';
import { remote } from '../../services/remote';
import type { PageView, SystemView } from '../../services/views';
import type { Live } from '../live/use-live';
import { Dialog } from '../parts/dialog';
import { errorText } from '../text/errors';
import { clip, titleOf } from '../text/format';
import { plural, t } from '../text/messages';
import { reasonsText } from './tab-status';

const tabs = remote('tabs');
const MESSAGE_MS = 8000;
const MOST_NAMED = 8;

function bulkText({ discarded, skipped, holdingWork, inDoubt }: BulkOutcome): string {
  const others = skipped - holdingWork - inDoubt.length;
  const parts = [
    plural('bulk_discarded', discarded),
    holdingWork > 0 && plural('bulk_work', holdingWork),
    inDoubt.length > 0 && plural('bulk_doubt', inDoubt.length),
    others > 0 && plural('bulk_protected', others),
  ];
  return parts.filter(Boolean).join(' ');
}

function useActions() {
  const [message, setMessage] = useState('');
  const [question, setQuestion] = useState<{ pageId: string; reasons: string[]; isFreeze?: boolean }>();
  /** The ids of the tabs in doubt that a bulk discard skipped. */
  const [offered, setOffered] = useState<number[]>([]);

  function say(text: string): void {
    setMessage(text);
    setTimeout(() => setMessage((shown) => (shown === text ? '' : shown)), MESSAGE_MS);
  }
  const attempt = (action: Promise<unknown>) => void action.catch((error: Error) => say(errorText(textOf(error))));
  function explain(pageId: string, { discarded, reasons, canForce }: DiscardOutcome): void {
    if (canForce) setQuestion({ pageId, reasons });
    else if (!discarded) say(t('not_discarded', reasonsText(reasons)));
  }
  function explainFreeze(pageId: string, reasons: string[]): void {
    if (reasons.length === 0) return;
    if (reasons.every((reason) => reason === 'socket' || reason === 'lock'))
      setQuestion({ pageId, reasons, isFreeze: true });
    else say(t('not_frozen', reasonsText(reasons)));
  }
  function sayBulk(outcome: BulkOutcome): void {
    say(bulkText(outcome));
    setOffered(outcome.inDoubt);
  }
  const idsOf = (pages: readonly PageView[]) => pages.map(({ tabId }) => tabId);

  return {
    message,
    question,
    setQuestion,
    say,
    attempt,
    explain,
    sayBulk,
    offered,
    setOffered,
    discard: (tab: PageView, force = false) =>
      attempt(tabs.discard(tab.tabId, { force }).then((outcome) => explain(tab.id, outcome))),
    discardMany(pages: readonly PageView[], includeInDoubt = false) {
      say(t('working'));
      attempt(tabs.discardMany(idsOf(pages), { includeInDoubt }).then(sayBulk));
    },
    freeze: (tab: PageView, force = false) =>
      attempt(tabs.freeze(tab.tabId, { force }).then((reasons) => explainFreeze(tab.id, reasons))),
    wake: (pages: readonly PageView[]) =>
      attempt(tabs.wake(idsOf(pages)).then((count) => say(plural('waking', count)))),
    keep: (pages: readonly PageView[], kept: boolean) =>
      attempt(Promise.all(idsOf(pages).map((tabId) => tabs.keep(tabId, kept)))),
    waiveInput: (tab: PageView) => attempt(tabs.waiveInput(tab.tabId)),
    show: ({ tabId, windowId }: PageView, then?: () => void) =>
      attempt(
        Promise.all([
          chrome.tabs.update(tabId, { active: true }),
          chrome.windows.update(windowId, { focused: true }),
        ]).then(() => then?.()),
      ),
  };
}

const Actions = createContext<ReturnType<typeof useActions> | undefined>(undefined);
export const useTabActions = () => useContext(Actions) as ReturnType<typeof useActions>;

/** Says why, when a wake is cut short while this view is open. */
function useAbandonedWake(wake: SystemView['abandonedWake'], say: (text: string) => void): void {
  const before = useRef(wake?.at);
  useEffect(() => {
    if (wake && wake.at !== before.current) say(plural(`not_woken_${wake.because}`, wake.tabs));
  }, [wake?.at]);
}

/** Gives its children the actions on tabs, and asks before one of them would lose work. */
export function TabActionsProvider({ live, children }: { live: Live; children: ComponentChildren }) {
  const actions = useActions();
  const { question } = actions;
  const tab = live.pages.find(({ id }) => id === question?.pageId);
  const inDoubt = live.pages.filter(({ tabId }) => actions.offered.includes(tabId));
  useAbandonedWake(live.system.abandonedWake, actions.say);
  return (
    <Actions.Provider value={actions}>
      {children}
      {question && tab && (
        <Dialog
          title={t(question.isFreeze ? 'confirm_freeze_title' : 'confirm_title')}
          confirmLabel={t(question.isFreeze ? 'confirm_freeze' : 'confirm_discard')}
          onConfirm={() => (question.isFreeze ? actions.freeze : actions.discard)(tab, true)}
          onClose={() => actions.setQuestion(undefined)}
        >
          <p class="one-line" dir="auto">
            {titleOf(tab)}
          </p>
          <p>{t(question.isFreeze ? 'confirm_freeze_body' : 'confirm_body', reasonsText(question.reasons, tab))}</p>
        </Dialog>
      )}
      {inDoubt.length > 0 && (
        <Dialog
          title={t('doubt_title')}
          confirmLabel={t('doubt_include')}
          onConfirm={() => actions.discardMany(inDoubt, true)}
          onClose={() => actions.setOffered([])}
        >
          <p>{plural('bulk_doubt', inDoubt.length)}</p>
          {inDoubt.slice(0, MOST_NAMED).map((page) => (
            <p key={page.id} class="one-line">
              <bdi>{clip(titleOf(page), 30)}</bdi> <span class="faint">{reasonsText(['maybe-unsaved'], page)}</span>
            </p>
          ))}
          {inDoubt.length > MOST_NAMED && <p>{t('and_more', inDoubt.length - MOST_NAMED)}</p>}
        </Dialog>
      )}
    </Actions.Provider>
  );
}
