import { isWebUrl } from '../../graph/page-queries';
import type { Live } from '../live/use-live';
import { usePolled } from '../live/use-polled';
import { useSettings } from '../live/use-settings';
import { useTabActions } from '../tabs/tab-actions';
import { KeepButton } from '../tabs/tab-buttons';
import { TabLine } from '../tabs/tab-line';
import { hostOf } from '../text/format';
import { t } from '../text/messages';

export function CurrentTab({ live }: { live: Live }) {
  const current = usePolled(() => chrome.tabs.query({ active: true, currentWindow: true }), 1000);
  const form = useSettings();
  const { say } = useTabActions();
  const tab = live.pages.find(({ tabId }) => tabId === current?.[0]?.id);
  const site = hostOf(tab?.url ?? '');
  const sites = form?.settings.keepSites ?? [];
  const isListed = sites.includes(site);
  const isKept = isListed || Boolean(tab?.keptBecause.includes('kept-site'));

  async function toggleSite() {
    if (isKept && !isListed) return say(t('kept_by_pattern'));
    const problem = await form?.save({
      keepSites: isListed ? sites.filter((entry) => entry !== site) : [...sites, site],
    });
    if (problem) say(problem);
  }

  return (
    <section class="card" aria-label={t('current_tab')}>
      {tab && (
        <TabLine tab={tab}>
          <KeepButton tab={tab} />
          <button
            type="button"
            class="small"
            aria-pressed={isKept}
            disabled={!form || !isWebUrl(tab.url)}
            onClick={toggleSite}
          >
            {t('keep_site')}
          </button>
        </TabLine>
      )}
    </section>
  );
}
