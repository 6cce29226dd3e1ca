import { useEffect, useState } from 'preact/hooks';
import { remote } from '../../services/remote';
import type { Standing } from '../tabs/standing';
import { errorText } from '../text/errors';
import { StandingFilter } from './standing-filter';
import '../theme.css';
import { GraphCanvas } from '../graph/graph-canvas';
import { columnsPerShelf, SHELF_HEIGHT } from '../graph/layout';
import { SelectionDetails } from '../graph/selection-details';
import { useLayout } from '../graph/use-layout';
import { LiveGate } from '../live/live-gate';
import type { Live } from '../live/use-live';
import { showPage } from '../parts/show-page';
import { useEscape } from '../parts/use-escape';
import { Summary } from '../tabs/summary';
import { useTabActions } from '../tabs/tab-actions';
import { t } from '../text/messages';
import { CurrentTab } from './current-tab';
import { HeaviestTabs } from './heaviest-tabs';
import './popup.css';
import { useTabFilter } from './tab-filter';

const GRAPH_WIDTH = 758;
const NONE = new Set<string>();

/** A keyboard command or menu item opens the popup when it has something to ask or report. */
function useCommandNotice(): void {
  const { attempt, explain, say, sayBulk } = useTabActions();
  async function take() {
    const notice = await remote('control').takeNotice();
    if (notice?.kind === 'kept') explain(notice.pageId, notice.outcome);
    if (notice?.kind === 'bulk') sayBulk(notice.outcome);
    if (notice?.kind === 'kept-in-incognito') say(t('kept_in_incognito'));
    if (notice?.kind === 'error') say(errorText(notice.text));
  }
  useEffect(() => attempt(take()), []);
}

function Popup({ live }: { live: Live }) {
  const [selectedId, select] = useState<string>();
  const [standing, setStanding] = useState<Standing>();
  const layout = useLayout(live, GRAPH_WIDTH, columnsPerShelf(GRAPH_WIDTH), NONE);
  const selected = layout.marks.find((mark) => mark.id === selectedId);
  const { input, matches, chosen } = useTabFilter(live.pages);
  const hasArcs = layout.links.some(({ type }) => type === 'opener');
  useEscape(selected !== undefined, () => select(undefined));
  useCommandNotice();
  return (
    <main>
      <h1 class="unseen">{t('name')}</h1>
      <Summary live={live} />
      <CurrentTab live={live} />
      <div class="card popup-graph">
        <GraphCanvas
          layout={layout}
          width={GRAPH_WIDTH}
          height={SHELF_HEIGHT}
          selected={selected}
          onSelect={(mark) => select(mark === selected ? undefined : mark?.id)}
        />
        {hasArcs && <p class="faint hint">{t('legend_opener')}</p>}
      </div>
      <div class="card">
        {selected && !matches ? (
          <SelectionDetails live={live} mark={selected} />
        ) : (
          <HeaviestTabs {...{ live, standing, matches, chosen }} />
        )}
      </div>
      <footer class="row">
        {input}
        {matches || selected ? (
          <span class="grow faint hint">{t(matches ? 'hint_filter' : 'hint_selected')}</span>
        ) : (
          <StandingFilter pages={live.pages} chosen={standing} onChoose={setStanding} />
        )}
        <a href="dashboard.html" target="_blank" rel="noopener">
          {t('dashboard')}
        </a>
        <a href="options.html" target="_blank" rel="noopener">
          {t('options')}
        </a>
      </footer>
    </main>
  );
}

showPage(<LiveGate>{(live) => <Popup live={live} />}</LiveGate>);
