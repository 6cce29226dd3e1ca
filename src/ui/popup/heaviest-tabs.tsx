import type { PageView } from '../../services/views';
import type { Live } from '../live/use-live';
import { useSteadyOrder } from '../parts/use-steady-order';
import { type Standing, standingOf } from '../tabs/standing';
import { NothingToLoseButton, TabButtons } from '../tabs/tab-buttons';
import { TabLine } from '../tabs/tab-line';
import { t } from '../text/messages';
import { MOST_ROWS } from './tab-filter';

const weight = (tab: PageView) =>
  tab.state === 'discarded' ? -1 / (1 + (tab.freedBytes ?? 0)) : (tab.memoryBytes ?? 0);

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
    .sort((a, b) => Number(Boolean(b.leak)) - Number(Boolean(a.leak)) || weight(b) - weight(a));
  const heaviest = useSteadyOrder(sorted, '.heaviest').slice(0, standing ? Infinity : MOST_ROWS);
  const tabs = matches ?? heaviest;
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
          </TabLine>
        </li>
      ))}
    </ul>
  );
}
