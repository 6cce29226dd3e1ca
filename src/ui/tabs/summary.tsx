import { remote } from '../../services/remote';
import type { PageView } from '../../services/views';
import type { Live } from '../live/use-live';
import { clip, formatBytes, formatCost, formatDuration, sumKnown, titleOf } from '../text/format';
import { named, plural, t } from '../text/messages';
import { roomText } from '../text/room-text';
import { standingOf } from './standing';
import './summary.css';
import { useTabActions } from './tab-actions';
import { TypedTextButton } from './tab-buttons';

const control = remote('control');
const ALL_SITES = { origins: ['<all_urls>'] };

/** The most pressing thing to say about the state of things. */
function headline({ system, pages }: Live): { text: string; isWarning: boolean } {
  const warning = (text: string) => ({ text, isWarning: true });
  const holders = () => {
    const heaviest = pages.filter((tab) => tab.memoryBytes).sort((a, b) => (b.memoryBytes ?? 0) - (a.memoryBytes ?? 0));
    return t(
      'holders',
      heaviest
        .slice(0, 2)
        .map((tab) => `\u2068${clip(titleOf(tab), 24)}\u2069 (${formatCost(tab)})`)
        .join(', '),
    );
  };
  if (!system.hasSiteAccess) return warning(t('site_access_withheld'));
  if (system.settingsProblem) return warning(t('settings_problem', system.settingsProblem));
  if (system.storageProblem) return warning(t('storage_problem', system.storageProblem));
  if (system.paused)
    return warning(
      system.pausedUntil ? t('paused_for', formatDuration(system.pausedUntil - Date.now())) : t('paused_until_restart'),
    );
  if (system.pressureStatus === 'only-protected-left')
    return warning(`${t('pressure_only_protected_left')} ${holders()}`);
  if (system.pressureStatus !== 'idle') return warning(named('pressure', system.pressureStatus));
  if (system.budgetStatus === 'only-protected-left')
    return warning(`${t('over_budget', formatBytes(system.budgetBytes))} ${holders()}`);
  if (pages.some((tab) => tab.isLowerBound)) return { text: t('figures_lower_bounds'), isWarning: false };
  return { text: t(system.memorySource === 'measured' ? 'figures_measured' : 'figures_estimated'), isWarning: false };
}

function Figure({ label, value, notes }: { label: string; value: string; notes: string[] }) {
  return (
    <div>
      <dt class="faint">{label}</dt>
      <dd>
        <strong>{value}</strong> <span class="faint">{notes.join('\n')}</span>
      </dd>
    </div>
  );
}

/** Free memory, what tabs hold and what Headroom has freed, with the actions that concern every tab. */
export function Summary({ live }: { live: Live }) {
  const { system, pages } = live;
  const { message, forcedId, attempt, discardMany } = useTabActions();
  const inBytes = (memoryBytes: number | null, tabs: readonly PageView[] = []) =>
    formatCost({ memoryBytes, memorySource: system.memorySource, isLowerBound: tabs.some((tab) => tab.isLowerBound) });
  const freed = pages.filter((tab) => tab.state === 'discarded' && tab.discardCause);
  const discardable = pages.filter((tab) => standingOf(tab) === 'due').sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
  // The main action skips these, and then offers to discard them too.
  const inDoubt = pages.filter((tab) => standingOf(tab) === 'doubt');
  const offered = [...discardable, ...inDoubt];
  const loaded = pages.filter((tab) => tab.state !== 'discarded');
  const forced = pages.find((tab) => tab.id === forcedId && tab.hasTypedText);
  const news = forced ? t('forced_text_held') : message;
  const { text, isWarning } = headline(live);
  const unsized = loaded.filter((tab) => tab.memoryBytes === null).length;
  const tabBytes = loaded.some((tab) => tab.memoryBytes !== null) ? system.tabBytes : null;

  return (
    <section class="summary" aria-label={t('summary')}>
      <p class="room one-line" title={roomText(system)}>
        {roomText(system)}
      </p>
      <dl>
        <Figure
          label={t('free_memory')}
          value={formatBytes(system.availableBytes)}
          notes={[t('of_total', formatBytes(system.totalBytes))]}
        />
        <Figure
          label={t('tabs_hold')}
          value={inBytes(tabBytes, loaded)}
          notes={[plural('in_tabs', loaded.length - unsized), ...(unsized > 0 ? [t('in_tabs_unsized', unsized)] : [])]}
        />
        <Figure
          label={t('headroom_freed')}
          value={inBytes(sumKnown(freed.map((tab) => tab.freedBytes)))}
          notes={[plural('in_tabs', freed.length)]}
        />
      </dl>
      <button
        type="button"
        class="primary free-now"
        // A button that is disabled outright would drop the focus as it finishes its work.
        aria-disabled={offered.length === 0}
        title={discardable
          .slice(0, 20)
          .map((tab) => clip(titleOf(tab), 60))
          .join('\n')}
        onClick={() => offered.length > 0 && discardMany(offered, { leaveWanted: true })}
      >
        <strong>{t('free_now')}</strong>
        {discardable.length > 0
          ? plural('free_now_takes', discardable.length, inBytes(system.reclaimableBytes, discardable))
          : t(inDoubt.length > 0 ? 'free_now_doubt' : 'free_now_nothing')}
      </button>
      <div class="row status-line">
        <p role="status" title={news || text} class={`grow one-line ${news ? '' : isWarning ? 'warning' : 'faint'}`}>
          {news || text}
        </p>
        {forced && <TypedTextButton tab={forced} />}
        {!system.hasSiteAccess && (
          <button type="button" class="small primary" onClick={() => attempt(chrome.permissions.request(ALL_SITES))}>
            {t('site_access_allow')}
          </button>
        )}
        {system.paused && system.pausedUntil !== null && (
          <button type="button" class="small" onClick={() => attempt(control.pause(null))}>
            {t('pause_restart')}
          </button>
        )}
        <button
          type="button"
          class="small"
          onClick={() => attempt(system.paused ? control.resume() : control.pause(60))}
        >
          {t(system.paused ? 'resume' : 'pause_hour')}
        </button>
      </div>
    </section>
  );
}
