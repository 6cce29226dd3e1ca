import type { ComponentChildren } from 'preact';
import type { PageView } from '../../services/views';
import { Favicon } from '../parts/favicon';
import { Sparkline } from '../parts/sparkline';
import { formatBytes, formatCost, titleOf } from '../text/format';
import { t } from '../text/messages';
import { StandingIcon, standingOf } from './standing';
import { tabExplanation, tabStatus } from './tab-status';

/** A tab's icon, title, status and memory. With `largestBytes`, a bar shows the memory as a share of that. */
export function TabLine({
  tab,
  largestBytes,
  offer,
  children,
}: {
  tab: PageView;
  largestBytes?: number;
  /** A button that concerns the status, and stands beside it. */
  offer?: ComponentChildren;
  children: ComponentChildren;
}) {
  const standing = standingOf(tab);
  return (
    <div class="row tab-line">
      <Favicon url={tab.url} />
      <div class="grow">
        <p class="one-line" dir="auto">
          {titleOf(tab)}
        </p>
        <p class="faint status" title={tabExplanation(tab)}>
          {standing && <StandingIcon standing={standing} />}
          {tab.leak && <strong class="warning">{t('leak_rate', formatBytes(tab.leak.bytesPerMinute))} </strong>}
          {tabStatus(tab)}
        </p>
      </div>
      {offer}
      {tab.leak && <Sparkline points={tab.leak.points} />}
      <div class="cost">
        {tab.state !== 'discarded' && formatCost(tab)}
        {largestBytes !== undefined && (
          <div class="bar" style={{ width: `${(100 * (tab.memoryBytes ?? 0)) / (largestBytes || 1)}%` }} />
        )}
      </div>
      {children}
    </div>
  );
}
