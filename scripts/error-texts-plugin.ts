// The code that puts errors into English imports the whole catalogue, and needs only the errors in it.
import type { Plugin } from 'vite';

export const onlyErrorTexts = (): Plugin => ({
  name: 'only-error-texts',
  enforce: 'pre',
  transform(code, id) {
    if (!id.endsWith('_locales/en/messages.json')) return undefined;
    return JSON.stringify(
      Object.fromEntries(Object.entries(JSON.parse(code)).filter(([key]) => key.startsWith('error_'))),
    );
  },
});
