import type { ErrorKey, Wording } from '../../messages/message';
import { named, t } from './messages';

/** These start with the key of a setting, which is for programs. The user is shown its label. */
const ABOUT_A_SETTING: readonly ErrorKey[] = [
  'error_setting_invalid',
  'error_setting_is_managed',
  'error_policy_overruled',
];

/** An error from a service or a file reader, in the user's language. */
export function errorText(text: Wording): string {
  if (typeof text === 'string') return text;
  const [first = '', ...rest] = text.values.map((value) => (typeof value === 'number' ? value : errorText(value)));
  return t(
    text.key,
    ABOUT_A_SETTING.includes(text.key) ? t('quoted', named('setting', String(first))) : first,
    ...rest,
  );
}
