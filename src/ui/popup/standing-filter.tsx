import type { PageView } from '../../services/views';
import { STANDINGS, type Standing, StandingIcon, standingName, standingOf } from '../tabs/standing';
import { t } from '../text/messages';

interface Props {
  pages: readonly PageView[];
  chosen: Standing | undefined;
  onChoose(standing: Standing | undefined): void;
}

/** How many tabs are kept, in doubt and due. Pressing a count lists only those. */
export function StandingFilter({ pages, chosen, onChoose }: Props) {
  const having = (standing: Standing) => pages.filter((tab) => standingOf(tab) === standing);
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
          {standingName(standing, having(standing))} <strong>{t('number', having(standing).length)}</strong>
        </button>
      ))}
    </span>
  );
}
