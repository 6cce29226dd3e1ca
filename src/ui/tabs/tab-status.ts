import { WORK_RULES } from '../../graph/work-rules';
import type { PageView } from '../../services/views';
import { formatBytes, formatDuration, formatPercent } from '../text/format';
import { named, plural, t } from '../text/messages';
import { ownReasons, standingOf } from './standing';

const WITH_DETAIL = {
  'unsaved-input': 'reason_unsaved_input_for',
  upload: 'reason_upload_for',
  download: 'reason_download_for',
} as const;

/** `keptFor` names the field or the request behind a reason. It is text from the page, so its direction is isolated. */
export function reasonsText(reasons: readonly string[], tab?: Pick<PageView, 'keptFor' | 'rule' | 'stake'>): string {
  function sentence(reason: string): string {
    const detail = tab?.keptFor[reason];
    if (reason === 'maybe-unsaved' && tab?.rule === 'counted') return plural('stake', tab.stake);
    if (reason === 'maybe-unsaved' && tab?.rule && WORK_RULES[tab.rule] === 'doubt') return named('verdict', tab.rule);
    if (!detail || !(reason in WITH_DETAIL)) return named('reason', reason);
    return t(WITH_DETAIL[reason as keyof typeof WITH_DETAIL], `\u2068${detail}\u2069`);
  }
  return reasons.map(sentence).join(' ');
}

/** The rule that judged the user's input: its name, by which the docs list it, and what it means. */
export const ruleText = (rule: string) => t('deciding_rule', rule, named('verdict', rule));

/** Why the tab's delay is not the one in the settings. Empty if it is. */
function waitText({ delayMs, delaySource, delayCause }: PageView): string {
  if (delayMs === null) return '';
  if (delaySource !== 'setting') return named('delay', delaySource);
  return delayCause ? named('wait', delayCause, formatDuration(delayMs)) : '';
}

function discardText({ discardCause, freedBytes }: PageView): string {
  if (!discardCause) return t('status_unloaded');
  const cause = named('cause', discardCause);
  return freedBytes ? t('status_freed', cause, formatBytes(freedBytes)) : cause;
}

/** One line on why a tab is kept, when it is due, or what became of it. */
export function tabStatus(tab: PageView): string {
  if (tab.state === 'discarded')
    return [discardText(tab), tab.hasTypedText && t('status_text_held')].filter(Boolean).join(' ');
  // "Active" is left out when there is another reason, which tells the user more.
  const own = ownReasons(tab);
  const reasons = own.length > 1 ? own.filter((reason) => reason !== 'active') : own;
  const untimed = t(tab.keptBecause.includes('paused') ? 'status_paused' : 'status_no_timer');
  const due = tab.dueAt === null ? untimed : t('status_due', formatDuration(tab.dueAt - Date.now()));
  const kept = t(standingOf(tab) === 'doubt' ? 'status_doubt' : 'status_kept', reasonsText(reasons, tab));
  const parts = reasons.length === 0 ? [due, waitText(tab)] : [kept, tab.dueAt !== null && due];
  const status = parts.filter(Boolean).join(' ');
  return tab.state === 'frozen' ? t('status_frozen', status) : status;
}

/** The status, with the reckoning behind the delay. */
export function tabExplanation(tab: PageView): string {
  if (tab.delayMs === null || tab.state === 'active') return tabStatus(tab);
  const freed = tab.isLowerBound ? t('at_least', formatBytes(tab.freedBytes)) : formatBytes(tab.freedBytes);
  const why = tab.delaySource === 'setting' && t('status_why', formatPercent(tab.returnChance), freed);
  const wait = ownReasons(tab).length > 0 && waitText(tab);
  return [tabStatus(tab), wait, why, tab.regrets > 0 && t('status_regret')].filter(Boolean).join(' ');
}
