import { until } from './until.js';

/** What a user can do to Headroom, and see about it, at chrome://extensions. */
export async function extensionsPage(h) {
  const url = await h.open('chrome://extensions/');
  const call = (method, ...args) =>
    h.targets.evaluate(url, `chrome.developerPrivate.${method}(...${JSON.stringify(args)})`);
  const configure = (options) => call('updateExtensionConfiguration', { extensionId: h.id, ...options });
  await call('updateProfileConfiguration', { inDeveloperMode: true });
  await configure({ errorCollection: true });
  /** Such a change reloads the extension. */
  async function reloadWith(options, question, expected) {
    await configure(options);
    const hasChanged = async () => (await h.chrome(`extension.${question}`)) === expected;
    await until(() =>
      h
        .openControl()
        .then(hasChanged)
        .catch(() => false),
    );
  }
  return {
    url,
    setSiteAccess: (hostAccess) => configure({ hostAccess }),
    allowSite: (pattern) => call('addHostPermission', h.id, pattern),
    allowInIncognito: () => reloadWith({ incognitoAccess: true }, 'isAllowedIncognitoAccess', true),
    forbidFiles: () => reloadWith({ fileAccess: false }, 'isAllowedFileSchemeAccess', false),
    errors: async () => (await call('getExtensionInfo', h.id)).runtimeErrors.map(({ message }) => message),
  };
}
