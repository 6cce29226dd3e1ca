import { formatBytes } from '../text/format';
import { t } from '../text/messages';

export const formatAmount = (value: number, unit: string) =>
  unit === 'bytes' && value !== 0 ? formatBytes(value) : t('number', value);
