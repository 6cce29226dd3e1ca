import { seededRandom } from './random.js';

/** Real actions on real tabs, chosen by a seeded generator. `spared` addresses are never navigated or closed. */
export function randomActions(h, seed, spared = []) {
  const { pick } = seededRandom(seed);
  const urls = ['a', 'a', 'b', 'c'].map((host) => h.site.page('<title>Page</title><p>Text', { host }));
  let opened = 0;
  // Tabs are found by address, so no two may share one.
  const freshUrl = () => `${pick(urls)}?${opened++}`;
  const inPage = (tab, expression) =>
    tab.discarded ? Promise.reject() : h.targets.evaluate(tab.url, expression, 'page', 2000);
  const actions = {
    open: () => h.chrome('tabs.create', { url: freshUrl(), active: pick([true, false]) }),
    navigate: (tab) => h.chrome('tabs.update', tab.id, { url: freshUrl() }),
    addFrame: (tab) =>
      inPage(tab, `document.body?.append(Object.assign(document.createElement('iframe'), { src: '${pick(urls)}' }))`),
    removeFrame: (tab) => inPage(tab, `document.querySelector('iframe')?.remove()`),
    back: (tab) => inPage(tab, 'history.back()'),
    activate: (tab) => h.chrome('tabs.update', tab.id, { active: true }),
    async move(tab) {
      const others = (await h.chrome('windows.getAll')).filter(({ id }) => id !== tab.windowId);
      if (others.length === 0) return h.chrome('windows.create', { tabId: tab.id });
      return h.chrome('tabs.move', tab.id, { windowId: pick(others).id, index: -1 });
    },
    discard: (tab) => (tab.active || tab.status !== 'complete' ? Promise.reject() : h.chrome('tabs.discard', tab.id)),
    // A discard that lands while a tab is closing replaces it, and the tab stays.
    close: ({ id, url, pendingUrl }) =>
      h.chrome('tabs.remove', id).then(async () => {
        const survivor = (await h.chrome('tabs.query', {})).find(
          (tab) => tab.discarded && tab.url === (url || pendingUrl),
        );
        if (survivor) await h.chrome('tabs.remove', survivor.id);
      }),
  };

  /** Returns the action's name, or undefined if the browser could not do it just then. */
  return async () => {
    const all = await h.chrome('tabs.query', {});
    const tabs = all.filter((tab) => tab.id !== h.controlTab.id && !spared.includes(tab.url));
    const name = tabs.length < 4 ? 'open' : tabs.length > 9 ? 'close' : pick([...Object.keys(actions), 'addFrame']);
    return actions[name](pick(tabs)).then(
      () => name,
      () => undefined,
    );
  };
}
