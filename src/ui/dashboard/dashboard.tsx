import { useEffect, useState } from 'preact/hooks';
import '../theme.css';
import { InvestigateView } from '../investigate/investigate-view';
import { LiveGate } from '../live/live-gate';
import type { Live } from '../live/use-live';
import { Brand } from '../parts/brand';
import { showPage } from '../parts/show-page';
import { Summary } from '../tabs/summary';
import { t } from '../text/messages';
import { ActivityView } from './activity-view';
import './dashboard.css';
import { GraphView } from './graph-view';
import { TableView } from './table-view';

/** The profiler is large and few open it, so it loads on demand. */
function LazyProfiler({ live }: { live: Live }) {
  const [module, setModule] = useState<typeof import('../profiler/profiler-view') | null>();
  useEffect(() => void import('../profiler/profiler-view').then(setModule, () => setModule(null)), []);
  return module ? (
    <module.ProfilerView live={live} />
  ) : (
    <p class="empty">{t(module === null ? 'profiler_unavailable' : 'working')}</p>
  );
}

const VIEWS = {
  graph: GraphView,
  tabs: TableView,
  activity: ActivityView,
  investigate: InvestigateView,
  profiler: LazyProfiler,
};
const NAMES = Object.keys(VIEWS) as (keyof typeof VIEWS)[];

const viewInAddress = () => NAMES.find((name) => location.hash === `#${name}`) ?? 'graph';

function Dashboard({ live }: { live: Live }) {
  const [current, setCurrent] = useState(viewInAddress);
  useEffect(() => addEventListener('hashchange', () => setCurrent(viewInAddress())), []);
  const View = VIEWS[current];
  return (
    <main>
      <header class="row">
        <Brand title={t('name')} />
        <nav class="row grow">
          {NAMES.map((name) => (
            <a key={name} href={`#${name}`} aria-current={name === current ? 'page' : undefined}>
              {t(`view_${name}`)}
            </a>
          ))}
        </nav>
        {/* Leaving this page would close the files that the profiler has open. */}
        <a href="options.html" target="_blank" rel="noopener">
          {t('options')}
        </a>
      </header>
      <Summary live={live} />
      <View live={live} />
    </main>
  );
}

document.title = t('dashboard_title');
showPage(<LiveGate>{(live) => <Dashboard live={live} />}</LiveGate>);
