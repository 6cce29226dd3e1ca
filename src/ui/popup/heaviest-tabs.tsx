import { useRef } from 'preact/hooks';
import type { PageView } from '../../services/views';
import type { Live } from '../live/use-live';
import { TabButtons } from '../tabs/tab-buttons';
import { TabLine } from '../tabs/tab-line';
import { t } from '../text/messages';

const MOST_ROWS = 20;

const weight = (tab: PageView) =>
  tab.state === 'discarded' ? -1 / (1 + (tab.freedBytes ?? 0)) : (tab.memoryBytes ?? 0);

export function HeaviestTabs({ live }: { live: Live }) {
  const list = useRef<HTMLUListElement>(null);
  const order = useRef<string[]>([]);
  // Rows hold still while the user is at them, or a click could land on another tab's Discard.
  if (!list.current?.matches(':hover, :focus-within')) {
    order.current = live.pages
      .toSorted((a, b) => Number(Boolean(b.leak)) - Number(Boolean(a.leak)) || weight(b) - weight(a))
      .slice(0, MOST_ROWS)
      .map(({ id }) => id);
  }
  const tabs = order.current.flatMap((id) => (live.nodes.get(id) as PageView | undefined) ?? []);
  const largestBytes = Math.max(...tabs.map((tab) => tab.memoryBytes ?? 0));
  return (
    <ul ref={list} class="heaviest" aria-label={t('heaviest_tabs')}>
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
