import { describe, expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { Headroom } from '../support/headroom.js';
import { randomActions } from '../support/random-actions.js';
import { until } from '../support/until.js';

/** The browser's own account of its tabs, frames and processes, as sorted lines. */
function scanBrowser(h) {
  return h.control.evaluate(async () => {
    const lines = new Set();
    for (const tab of await chrome.tabs.query({})) {
      lines.add(`page ${tab.id} ${tab.url || tab.pendingUrl}`);
      const frames = tab.status === 'unloaded' ? [] : await chrome.webNavigation.getAllFrames({ tabId: tab.id });
      for (const { documentId, parentDocumentId, processId, url } of frames) {
        lines.add(
          `frame:${documentId} ${url} in ${parentDocumentId ? `frame:${parentDocumentId}` : tab.id} on process:${processId}`,
        );
        lines.add(`process:${processId}`);
      }
    }
    return [...lines].sort();
  });
}

function linesOf({ nodes, edges }) {
  const target = (id, type) => edges.find((edge) => edge.from === id && edge.type === type)?.to;
  // The browser lists neither cached documents nor its own processes.
  const cachedIds = nodes.filter(({ cached }) => cached).map(({ id }) => id);
  const isCached = ({ id }) => cachedIds.includes(id);
  const hostsListedFrame = ({ id }) => edges.some(({ from, to }) => to === id && !cachedIds.includes(from));
  const line = ({ id, type, url, tabId }) => {
    if (type === 'page') return `page ${tabId} ${url}`;
    if (type === 'process') return id;
    const holder = target(id, 'parent') ?? nodes.find((node) => node.id === target(id, 'page')).tabId;
    return `${id} ${url} in ${holder} on ${target(id, 'process')}`;
  };
  return nodes
    .filter(
      (node) =>
        node.type === 'page' ||
        (node.type === 'frame' ? !isCached(node) : node.type === 'process' && hostsListedFrame(node)),
    )
    .map(line)
    .sort();
}

/** Pages that are still loading make the two readings differ for a moment. */
async function expectGraphEqualsBrowser(h, alsoExpected) {
  await expect
    .poll(async () => {
      const [graph, browser] = [linesOf(await h.call('graph.snapshot')), await scanBrowser(h)];
      return {
        extra: graph.filter((line) => !browser.includes(line) && !alsoExpected?.test(line)),
        missing: browser.filter((line) => !graph.includes(line)),
      };
    })
    .toEqual({ extra: [], missing: [] });
}

const inBuild = (build) => () => {
  let h;
  useHeadroom({ build }, (started) => {
    h = started;
  });

  test('after 300 random actions the graph equals a fresh scan', { tags: 'slow' }, async () => {
    const act = randomActions(h, build === 'full' ? 0.1 : 0.2);
    const done = [];
    while (done.length < 300) {
      const name = await act();
      if (name) done.push(name);
    }
    expect(new Set(done).size).toBe(9);
    await expectGraphEqualsBrowser(h);
  });

  test('a crashed renderer leaves the graph, and a reload brings one back', async () => {
    const url = h.site.page();
    const page = await h.visit(url);
    const processId = await h.mainProcessId(url);
    (await page.createCDPSession()).send('Page.crash').catch(() => undefined);
    await expect.poll(() => h.reasons(url)).toContain('crashed');
    expect((await h.call('graph.snapshot')).nodes.filter((node) => node.processId === processId)).toEqual([]);
    await h.chrome('tabs.reload', (await h.tab(url)).id);
    await expect.poll(() => h.reasons(url)).toEqual(['active']);
    await expectGraphEqualsBrowser(h);
  });

  test('prerendering, the back/forward cache and openers', async () => {
    const next = h.site.page('<p>Next', { host: 'pre' });
    const inner = h.site.page();
    const rules = JSON.stringify({ prerender: [{ urls: [next] }] });
    const url = h.site.page(
      `<iframe src="${inner}"></iframe><script type="speculationrules">${rules}</script>
       <a id="next" href="${next}">next</a> <a id="new" href="${h.site.page()}" target="_blank">new</a>`,
      { host: 'pre' },
    );
    const page = await h.visit(url);
    const { id, tabId } = await h.row(url);
    await until(async () => (await h.call('graph.snapshot')).nodes.some((node) => node.url === next));
    await page.click('#next');
    await h.loaded(next);
    await expectGraphEqualsBrowser(h);
    await h.chrome('tabs.goBack', tabId);
    await h.loaded(url);
    // The browser no longer lists the subframes of a page that it has restored from the cache.
    await expectGraphEqualsBrowser(h, new RegExp(`^frame:\\w+ ${inner} in frame:`));
    await h.chrome('tabs.create', { url: h.site.page(), openerTabId: tabId });
    await expect
      .poll(async () => (await h.call('graph.snapshot')).edges.filter(({ type }) => type === 'opener'))
      .toContainEqual(expect.objectContaining({ to: id }));
  });
};
describe('stable build', inBuild('stable'));
describe('full build', { tags: 'slow' }, inBuild('full'));

test('tabs open before the install are in the graph', async ({ onTestFinished }) => {
  const h = await Headroom.start({ install: false });
  onTestFinished(() => h.stop());
  await h.visit(h.site.page(`<iframe src="${h.site.page()}"></iframe>`));
  await h.install();
  await expectGraphEqualsBrowser(h);
});
