import type { ComponentChildren } from 'preact';
import { TabActionsProvider } from '../tabs/tab-actions';
import { t } from '../text/messages';
import { type Live, useLive } from './use-live';

/** Shows its children once the graph has arrived, and says so while it has not or the worker is unreachable. */
export function LiveGate({ children }: { children: (live: Live) => ComponentChildren }) {
  const { live, lost } = useLive();
  if (live && !lost) return <TabActionsProvider live={live}>{children(live)}</TabActionsProvider>;
  return (
    <main class="empty">
      <h1>{t('name')}</h1>
      <p role={lost ? 'alert' : 'status'}>{t(lost ? 'worker_lost' : 'loading')}</p>
    </main>
  );
}
