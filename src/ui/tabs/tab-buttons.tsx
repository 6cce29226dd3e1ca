import type { PageView } from '../../services/views';
import { InvestigateButton } from '../investigate/investigate-button';
import { clip, titleOf } from '../text/format';
import { t } from '../text/messages';
import { useTabActions } from './tab-actions';

/** Many rows have the same buttons, so each one's name says which tab it is for. */
const nameFor = (label: string, tab: PageView) => `${label} ${clip(titleOf(tab), 60)}`;

export function TypedTextButton({ tab }: { tab: PageView }) {
  const { showTypedText } = useTabActions();
  if (!tab.hasTypedText) return null;
  return (
    <button type="button" class="small" aria-label={nameFor(t('typed_text'), tab)} onClick={() => showTypedText(tab)}>
      {t('typed_text')}
    </button>
  );
}

/** Discard, freeze or wake: whichever apply to the tab. */
export function TabButtons({ tab, canFreeze }: { tab: PageView; canFreeze: boolean }) {
  const actions = useTabActions();
  const button = (action: 'discard' | 'freeze' | 'wake', onClick: () => void) => (
    <button type="button" class="small" aria-label={nameFor(t(action), tab)} onClick={onClick}>
      {t(action)}
    </button>
  );
  // Wake takes the place of the button that it undoes, and so keeps the focus.
  const wake = () => button('wake', () => actions.wake([tab]));
  return (
    <span class="row end tab-buttons">
      <TypedTextButton tab={tab} />
      {tab.leak && <InvestigateButton tab={tab} />}
      {canFreeze &&
        (tab.state === 'frozen' ? wake() : tab.state === 'hidden' && button('freeze', () => actions.freeze(tab)))}
      {tab.state === 'discarded' ? wake() : button('discard', () => actions.discard(tab))}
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

export function KeepButton({ tab, isInList }: { tab: PageView; isInList?: boolean }) {
  const actions = useTabActions();
  return (
    <button
      type="button"
      class="small"
      aria-label={isInList ? t('keep_named', clip(titleOf(tab), 60)) : undefined}
      aria-pressed={tab.keptByUser}
      onClick={() => actions.keep([tab], !tab.keptByUser)}
    >
      {t(isInList ? 'column_keep' : 'keep_tab')}
    </button>
  );
}
