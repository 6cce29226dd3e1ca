import type { PageView } from '../../services/views';
import type { Live } from '../live/use-live';
import { useSteadyOrder } from '../parts/use-steady-order';
import { TabButtons } from '../tabs/tab-buttons';
import { TabLine } from '../tabs/tab-line';
import { t } from '../text/messages';

const MOST_ROWS = 20;

const weight = (tab: PageView) =>
  tab.state === 'discarded' ? -1 / (1 + (tab.freedBytes ?? 0)) : (tab.memoryBytes ?? 0);

export function HeaviestTabs({ live }: { live: Live }) {
  const sorted = live.pages.toSorted(
    (a, b) => Number(Boolean(b.leak)) - Number(Boolean(a.leak)) || weight(b) - weight(a),
  );
  const tabs = useSteadyOrder(sorted, '.heaviest').slice(0, MOST_ROWS);
  const largestBytes = Math.max(...tabs.map((tab) => tab.memoryBytes ?? 0));
  return (
    <ul class="heaviest" aria-label={t('heaviest_tabs')}>
      {tabs.map((tab) => (
        <li key={tab.id}>
          <TabLine tab={tab} largestBytes={largestBytes}>
            <TabButtons tab={tab} canFreeze={live.system.canFreeze} />
          </TabLine>
        </li>
      ))}
    </ul>
  );
}
