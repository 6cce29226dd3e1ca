import type { ComponentChildren } from 'preact';
import { t } from '../text/messages';
import { type Live, useLive } from './use-live';

/** Shows its children once the graph has arrived, and says so while it has not or the worker is unreachable. */
export function LiveGate({ children }: { children: (live: Live) => ComponentChildren }) {
  const { live, lost } = useLive();
  if (live && !lost) return <>{children(live)}</>;
  return (
    <main class="empty">
      <h1>{t('name')}</h1>
      <p role={lost ? 'alert' : 'status'}>{t(lost ? 'worker_lost' : 'loading')}</p>
    </main>
  );
}
