import { STANDINGS, StandingIcon } from '../tabs/standing';
import { t } from '../text/messages';
import { Shape } from './mark-shape';

const ENTRIES = [
  ...(['active', 'hidden', 'frozen', 'discarded'] as const).map((state) => ({
    type: 'page' as const,
    state,
    label: t(`state_${state}`),
  })),
  ...(['frame', 'worker', 'process'] as const).map((type) => ({ type, state: undefined, label: t(`node_${type}`) })),
];

export function Legend() {
  return (
    <ul class="row legend" aria-label={t('legend')}>
      {ENTRIES.map(({ type, state, label }) => (
        <li key={label} class="row">
          <svg width={22} height={22} viewBox="-11 -11 22 22" aria-hidden="true">
            <Shape type={type} state={state} radius={type === 'frame' ? 4 : 6} />
          </svg>
          {label}
        </li>
      ))}
      {STANDINGS.map((standing) => (
        <li key={standing} class="row">
          <StandingIcon standing={standing} />
          {t(`standing_${standing}`)}
        </li>
      ))}
      <li class="row">
        <svg width={22} height={22} aria-hidden="true">
          <path class="link opener" d="M1 16Q11 2 21 16" />
        </svg>
        {t('legend_opener')}
      </li>
      <li class="faint">{t('legend_note')}</li>
    </ul>
  );
}
