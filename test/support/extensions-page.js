import { until } from './until.js';

/** What a user can do to Headroom, and see about it, at chrome://extensions. */
export async function extensionsPage(h) {
  const url = await h.open('chrome://extensions/');
  const call = (method, argument) =>
    h.targets.evaluate(url, `chrome.developerPrivate.${method}(${JSON.stringify(argument)})`);
  const configure = (options) => call('updateExtensionConfiguration', { extensionId: h.id, ...options });
  await call('updateProfileConfiguration', { inDeveloperMode: true });
  await configure({ errorCollection: true });
  return {
    url,
    setSiteAccess: (hostAccess) => configure({ hostAccess }),
    /** This reloads the extension. */
    async allowInIncognito() {
      await configure({ incognitoAccess: true });
      await until(() =>
        h
          .openControl()
          .then(() => h.chrome('extension.isAllowedIncognitoAccess'))
          .catch(() => false),
      );
    },
    errors: async () => (await call('getExtensionInfo', h.id)).runtimeErrors.map(({ message }) => message),
  };
}
