import type { SystemView } from '../../services/views';
import { formatWait } from './format';
import { named, t } from './messages';

/** How much room the machine has, and how long a typical tab waits because of it. */
export function roomText({ room, roomBasis, pressure, paused, typicalWait, sparedMs }: SystemView): string {
  const isLow = pressure === 'low';
  const state = named('room', isLow ? 'low' : roomBasis === 'reading' ? room : roomBasis);
  if (paused) return t('waits_paused', state);
  if (isLow) return sparedMs > 0 ? t('waits_recent', state, formatWait(sparedMs)) : t('waits_none', state);
  if (typicalWait.ms === null) return t('waits_no_timer', state);
  return t(`waits_${typicalWait.source}`, state, formatWait(typicalWait.ms));
}
