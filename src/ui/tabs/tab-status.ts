import type { PageView } from '../../services/views';
import { formatBytes, formatDuration, formatPercent } from '../text/format';
import { named, t } from '../text/messages';

export const reasonsText = (reasons: readonly string[]) => reasons.map((reason) => named('reason', reason)).join(' ');

/** One line on why a tab is kept, when it is due, or what became of it. */
export function tabStatus(tab: PageView): string {
  if (tab.state === 'discarded') {
    if (!tab.discardCause) return t('status_unloaded');
    return tab.freedBytes
      ? t('status_freed', named('cause', tab.discardCause), formatBytes(tab.freedBytes))
      : named('cause', tab.discardCause);
  }
  // Being active goes without saying when there is a better reason.
  const reasons =
    tab.keptBecause.length > 1 ? tab.keptBecause.filter((reason) => reason !== 'active') : tab.keptBecause;
  const due = tab.dueAt === null ? t('status_no_timer') : t('status_due', formatDuration(tab.dueAt - Date.now()));
  const status = reasons.length > 0 ? t('status_kept', reasonsText(reasons)) : due;
  return tab.state === 'frozen' ? t('status_frozen', status) : status;
}

/** The status, with the reckoning behind the delay. */
export function tabExplanation(tab: PageView): string {
  if (tab.delayMs === null || tab.state === 'active') return tabStatus(tab);
  const why = t(
    'status_why',
    formatDuration(tab.delayMs),
    formatPercent(tab.returnChance),
    formatBytes(tab.freedBytes),
  );
  return [tabStatus(tab), why, tab.regrets > 0 && t('status_regret')].filter(Boolean).join(' ');
}
