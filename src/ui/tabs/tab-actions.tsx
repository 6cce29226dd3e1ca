import { type ComponentChildren, createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { textOf } from '../../messages/message';
import type { BulkOutcome, DiscardOutcome, TypedFields } from '../../services/interfaces';
import { remote } from '../../services/remote';
import type { PageView, SystemView } from '../../services/views';
import type { Live } from '../live/use-live';
import { errorText } from '../text/errors';
import { plural, t } from '../text/messages';
import { DiscardQuestion, DoubtQuestion, FreezeQuestion } from './tab-questions';
import { reasonsText } from './tab-status';
import { TypedTextDialog } from './typed-text';

const tabs = remote('tabs');
const MESSAGE_MS = 8000;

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
  const [typedFields, setTypedFields] = useState<TypedFields>();
  /** The page that the user last discarded against advice. */
  const [forcedId, setForcedId] = useState<string>();
  const underWay = useRef(new Set<string>());

  function say(text: string): void {
    setMessage(text);
    setForcedId(undefined);
    setTimeout(() => setMessage((shown) => (shown === text ? '' : shown)), MESSAGE_MS);
  }
  const attempt = (action: Promise<unknown>) => void action.catch((error: Error) => say(errorText(textOf(error))));
  /** For an action that takes a while. Asking for it again meanwhile does nothing. */
  function attemptOnce(name: string, action: () => Promise<unknown>): void {
    if (underWay.current.has(name)) return;
    underWay.current.add(name);
    attempt(action().finally(() => underWay.current.delete(name)));
  }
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
    attemptOnce,
    explain,
    sayBulk,
    offered,
    setOffered,
    typedFields,
    setTypedFields,
    forcedId,
    discard: (tab: PageView, force = false) =>
      attemptOnce(`discard ${tab.id}`, async () => {
        explain(tab.id, await tabs.discard(tab.tabId, { force }));
        setForcedId(force ? tab.id : undefined);
      }),
    discardMany: (pages: readonly PageView[], options: Parameters<typeof tabs.discardMany>[1] = {}) =>
      attemptOnce('discard many', async () => {
        say(t('working'));
        sayBulk(await tabs.discardMany(idsOf(pages), options));
      }),
    freeze: (tab: PageView, force = false) =>
      attemptOnce(`freeze ${tab.id}`, async () => explainFreeze(tab.id, await tabs.freeze(tab.tabId, { force }))),
    wake: (pages: readonly PageView[]) =>
      attemptOnce(`wake ${idsOf(pages)}`, async () => say(plural('waking', await tabs.wake(idsOf(pages))))),
    keep: (pages: readonly PageView[], kept: boolean) =>
      attempt(Promise.all(idsOf(pages).map((tabId) => tabs.keep(tabId, kept)))),
    waiveInput: (tab: PageView) => attempt(tabs.waiveInput(tab.tabId)),
    showTypedText: (tab: PageView) => attempt(tabs.typedFields(tab.tabId).then(setTypedFields)),
    show(tab: PageView) {
      attempt(tabs.show(tab.tabId));
      for (const popup of chrome.extension.getViews({ type: 'popup' })) popup.close();
    },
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
  const { question, typedFields } = actions;
  const Ask = question?.isFreeze ? FreezeQuestion : DiscardQuestion;
  const tab = live.pages.find(({ id }) => id === question?.pageId);
  const inDoubt = live.pages.filter(({ tabId }) => actions.offered.includes(tabId));
  useAbandonedWake(live.system.abandonedWake, actions.say);
  return (
    <Actions.Provider value={actions}>
      {children}
      {question && tab && (
        <Ask
          tab={tab}
          reasons={question.reasons}
          onConfirm={() => (question.isFreeze ? actions.freeze : actions.discard)(tab, true)}
          onClose={() => actions.setQuestion(undefined)}
        />
      )}
      {inDoubt.length > 0 && (
        <DoubtQuestion
          tabs={inDoubt}
          onConfirm={() => actions.discardMany(inDoubt, { includeInDoubt: true })}
          onClose={() => actions.setOffered([])}
        />
      )}
      {typedFields && <TypedTextDialog fields={typedFields} onClose={() => actions.setTypedFields(undefined)} />}
    </Actions.Provider>
  );
}
