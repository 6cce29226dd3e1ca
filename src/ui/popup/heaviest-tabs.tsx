import { useState } from 'preact/hooks';
import type { PageView } from '../../services/views';
import type { Live } from '../live/use-live';
import { useSteadyOrder } from '../parts/use-steady-order';
import { type Standing, standingOf } from '../tabs/standing';
import { KeepButton, NothingToLoseButton, TabButtons } from '../tabs/tab-buttons';
import { TabLine } from '../tabs/tab-line';
import { t } from '../text/messages';

/** Drawing hundreds of rows would slow the popup's opening. */
const FIRST_ROWS = 20;
const MORE_ROWS = 100;

const weight = (tab: PageView) =>
  tab.state === 'discarded' ? -1 / (1 + (tab.freedBytes ?? 0)) : (tab.memoryBytes ?? 0);

/** It keeps growing, or the user has discarded it with their text in it. */
const needsAttention = (tab: PageView) =>
  Number(Boolean(tab.leak) || (tab.discardCause === 'manual' && tab.stake > 0 && tab.hasTypedText));

interface Props {
  live: Live;
  /** Lists only the tabs that have it. */
  standing?: Standing;
  /** What a search found, which is listed instead, and the one among them that Enter goes to. */
  matches?: PageView[];
  chosen?: PageView;
}

export function HeaviestTabs({ live, standing, matches, chosen }: Props) {
  const sorted = live.pages
    .filter((tab) => !standing || standingOf(tab) === standing)
    .sort((a, b) => needsAttention(b) - needsAttention(a) || weight(b) - weight(a));
  const heaviest = useSteadyOrder(sorted, '.heaviest');
  const [rows, setRows] = useState(FIRST_ROWS);
  const all = matches ?? heaviest;
  const tabs = all.slice(0, Math.max(rows, chosen ? all.indexOf(chosen) + 1 : 0));
  function showMore({ currentTarget }: MouseEvent): void {
    // The button is about to move or go, so the keyboard carries on from the last row.
    [...((currentTarget as Element).closest('ul')?.querySelectorAll('button') ?? [])].at(-2)?.focus();
    setRows(tabs.length + MORE_ROWS);
  }
  if (tabs.length === 0) return <p class="empty">{t('no_matching_tabs')}</p>;
  const largestBytes = Math.max(...tabs.map((tab) => tab.memoryBytes ?? 0));
  return (
    <ul class="heaviest" aria-label={t('heaviest_tabs')}>
      {tabs.map((tab) => (
        <li
          key={tab.id}
          aria-current={tab === chosen || undefined}
          ref={(row) => void (tab === chosen && row?.scrollIntoView({ block: 'nearest' }))}
        >
          <TabLine tab={tab} largestBytes={largestBytes} offer={<NothingToLoseButton tab={tab} />}>
            <TabButtons tab={tab} canFreeze={live.system.canFreeze} />
            <KeepButton tab={tab} isInList />
          </TabLine>
        </li>
      ))}
      {all.length > tabs.length && (
        <li class="more">
          <button type="button" class="small" onClick={showMore}>
            {t('and_more', all.length - tabs.length)}
          </button>
        </li>
      )}
    </ul>
  );
}
