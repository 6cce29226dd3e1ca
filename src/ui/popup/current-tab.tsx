import { useEffect, useState } from 'preact/hooks';
import type { Live } from '../live/use-live';
import { usePolled } from '../live/use-polled';
import { useSettings } from '../live/use-settings';
import { KeepButton, NothingToLoseButton, TypedTextButton } from '../tabs/tab-buttons';
import { TabLine } from '../tabs/tab-line';
import { t } from '../text/messages';

/** The menu brings a matcher of regular expressions that is as large as the rest of the popup, so it comes later. */
function useSiteMenu() {
  const [loaded, setLoaded] = useState<typeof import('./site-menu')>();
  useEffect(() => void import('./site-menu').then(setLoaded), []);
  return loaded?.SiteMenu;
}

export function CurrentTab({ live }: { live: Live }) {
  const current = usePolled(() => chrome.tabs.query({ active: true, currentWindow: true }), 1000);
  const form = useSettings();
  const SiteMenu = useSiteMenu();
  const tab = live.pages.find(({ tabId }) => tabId === current?.[0]?.id);
  return (
    <section class="card current-tab" aria-label={t('current_tab')}>
      {tab && (
        <TabLine tab={tab} offer={<NothingToLoseButton tab={tab} />}>
          <TypedTextButton tab={tab} />
          <KeepButton tab={tab} />
          {form && SiteMenu && <SiteMenu tab={tab} form={form} />}
        </TabLine>
      )}
    </section>
  );
}
