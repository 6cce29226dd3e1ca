import type { Wording } from '../../messages/message';
import { errorText } from '../text/errors';

/** Every error and warning from the analysis is shown through this. */
export function Problem({ text, class: className }: { text: Wording; class: string }) {
  return (
    <p class={className} role="alert">
      <span class="error">{errorText(text)}</span>
    </p>
  );
}
