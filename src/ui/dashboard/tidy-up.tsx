// Finding the tabs that have not been seen for long, closing those that the user selects, and bringing them back.
import { useState } from 'preact/hooks';
import type { CloseOutcome } from '../../services/interfaces';
import { remote } from '../../services/remote';
import type { PageView } from '../../services/views';
import { DAY } from '../../time/clock';
import type { Live } from '../live/use-live';
import { useTabActions } from '../tabs/tab-actions';
import { CloseQuestion } from '../tabs/tab-questions';
import { clip } from '../text/format';
import { plural, t } from '../text/messages';

const tidy = remote('tidy');

const AGES = { any: 0, week: 7 * DAY, month: 30 * DAY };
export type Age = keyof typeof AGES;

export const unseenFor = (tab: PageView) => (tab.state === 'active' ? 0 : Math.max(Date.now() - tab.lastSeenAt, 0));
export const isOfAge = (tab: PageView, age: Age) => unseenFor(tab) >= AGES[age];

export function AgeFilter({ live, age, onChoose }: { live: Live; age: Age; onChoose(age: Age): void }) {
  return (
    <select aria-label={t('tidy_up')} value={age} onChange={(event) => onChoose(event.currentTarget.value as Age)}>
      <option value="any">{t('age_any')}</option>
      <optgroup label={t('tidy_up')}>
        {(['week', 'month'] as const).map((name) => (
          <option key={name} value={name}>
            {t(`age_${name}`, live.pages.filter((tab) => isOfAge(tab, name)).length)}
          </option>
        ))}
      </optgroup>
    </select>
  );
}

export function CloseButton({ live, tabs }: { live: Live; tabs: readonly PageView[] }) {
  const { attemptOnce, say } = useTabActions();
  const [kept, setKept] = useState<CloseOutcome['kept']>([]);
  const asked = kept.flatMap(({ pageId, reasons }) => {
    const tab = live.nodes.get(pageId);
    return tab?.type === 'page' ? { tab, reasons } : [];
  });

  const close = (pages: readonly PageView[], force: boolean) =>
    attemptOnce('tidy', async () => {
      say(t('working'));
      // This page has the Undo.
      const own = await chrome.tabs.getCurrent();
      const outcome = await tidy.close(
        pages.map(({ tabId }) => tabId).filter((id) => id !== own?.id),
        { force },
      );
      say(plural('closed', outcome.closed));
      setKept(outcome.kept);
    });

  return (
    <>
      <button type="button" aria-disabled={tabs.length === 0} onClick={() => tabs.length > 0 && close(tabs, false)}>
        {t('close_selected')}
      </button>
      {asked.length > 0 && (
        <CloseQuestion
          tabs={asked}
          onConfirm={() =>
            close(
              asked.map(({ tab }) => tab),
              true,
            )
          }
          onClose={() => setKept([])}
        />
      )}
    </>
  );
}

export function UndoBar({ count }: { count: number }) {
  const { attemptOnce, say } = useTabActions();
  const undo = () =>
    attemptOnce('tidy', async () => {
      const { reopened, failed } = await tidy.undo();
      const refused = failed.length > 0 && t('reopen_failed', failed.map((url) => clip(url)).join(' '));
      say([plural('reopened', reopened), refused].filter(Boolean).join(' '));
    });
  if (count === 0) return null;
  return (
    <div class="row toolbar undo-bar">
      <p class="grow">{plural('closed_undoable', count)}</p>
      <button type="button" class="small primary" onClick={undo}>
        {t('undo')}
      </button>
      <button type="button" class="small" onClick={() => attemptOnce('tidy', tidy.forget)}>
        {t('dismiss')}
      </button>
    </div>
  );
}
