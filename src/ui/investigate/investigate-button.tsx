import { isScriptedUrl } from '../../graph/page-queries';
import { remote } from '../../services/remote';
import type { PageView } from '../../services/views';
import { t } from '../text/messages';

/** A failure is shown by the view, which follows the investigation. With the view gone, nobody could stop it. */
export const startInvestigating = (tab: PageView) =>
  void remote('profiles')
    .investigate(tab.tabId, { whileDashboardIsOpen: true })
    .catch(() => undefined);

export const canInvestigate = ({ state, url }: PageView) =>
  (state === 'active' || state === 'hidden') && isScriptedUrl(url);

/** From the popup the view opens in a window of its own, so that the page stays in view to be used. */
export function investigate(tab: PageView): void {
  startInvestigating(tab);
  if (location.pathname.includes('dashboard')) location.hash = 'investigate';
  else void chrome.windows.create({ url: 'pages/dashboard.html#investigate', type: 'popup', width: 960, height: 680 });
}

export function InvestigateButton({ tab }: { tab: PageView }) {
  if (!canInvestigate(tab)) return null;
  return (
    <button type="button" class="small" title={t('investigate_help')} onClick={() => investigate(tab)}>
      {t('view_investigate')}
    </button>
  );
}
