import type { PageView } from '../../services/views';
import { STANDINGS, type Standing, StandingIcon, standingOf } from '../tabs/standing';
import { t } from '../text/messages';

interface Props {
  pages: readonly PageView[];
  chosen: Standing | undefined;
  onChoose(standing: Standing | undefined): void;
}

/** How many tabs are kept, in doubt and due. Pressing a count lists only those. */
export function StandingFilter({ pages, chosen, onChoose }: Props) {
  return (
    <span class="row grow standing-filter">
      {STANDINGS.map((standing) => (
        <button
          key={standing}
          type="button"
          class="small"
          aria-pressed={standing === chosen}
          onClick={() => onChoose(standing === chosen ? undefined : standing)}
        >
          <StandingIcon standing={standing} />
          {t(`standing_${standing}`)}{' '}
          <strong>{t('number', pages.filter((tab) => standingOf(tab) === standing).length)}</strong>
        </button>
      ))}
    </span>
  );
}
