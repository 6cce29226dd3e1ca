import type { PageView } from '../../services/views';
import { InvestigateButton } from '../investigate/investigate-button';
import { clip, titleOf } from '../text/format';
import { t } from '../text/messages';
import { useTabActions } from './tab-actions';
import { TypedTextButton } from './typed-text';

/** Discard, freeze or wake: whichever apply to the tab. */
export function TabButtons({ tab, canFreeze }: { tab: PageView; canFreeze: boolean }) {
  const actions = useTabActions();
  const button = (action: 'discard' | 'freeze' | 'wake', onClick: () => void) => (
    <button type="button" class="small" aria-label={`${t(action)} ${clip(titleOf(tab), 60)}`} onClick={onClick}>
      {t(action)}
    </button>
  );
  return (
    <span class="row end tab-buttons">
      <TypedTextButton tab={tab} />
      {tab.leak && <InvestigateButton tab={tab} />}
      {canFreeze && tab.state === 'hidden' && button('freeze', () => actions.freeze(tab))}
      {(tab.state === 'discarded' || (canFreeze && tab.state === 'frozen')) &&
        button('wake', () => actions.wake([tab]))}
      {tab.state !== 'discarded' && button('discard', () => actions.discard(tab))}
    </span>
  );
}

export function NothingToLoseButton({ tab }: { tab: PageView }) {
  const { waiveInput } = useTabActions();
  if (!tab.keptBecause.some((reason) => reason === 'unsaved-input' || reason === 'maybe-unsaved')) return null;
  return (
    <button type="button" class="small" title={t('nothing_to_lose_help')} onClick={() => waiveInput(tab)}>
      {t('nothing_to_lose')}
    </button>
  );
}

export function KeepButton({ tab }: { tab: PageView }) {
  const actions = useTabActions();
  return (
    <button
      type="button"
      class="small"
      aria-pressed={tab.keptByUser}
      onClick={() => actions.keep([tab], !tab.keptByUser)}
    >
      {t('keep_tab')}
    </button>
  );
}
