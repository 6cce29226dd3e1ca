import { describe, expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { Headroom } from '../support/headroom.js';
import { clickCorner } from '../support/input.js';
import { until } from '../support/until.js';
import { expectFreed, expectKept } from '../support/verdicts.js';

const inBuild = (build) => () => {
  let h;
  useHeadroom({ build }, (started) => {
    h = started;
  });
  const autoDiscardable = async (url) => (await h.tab(url)).autoDiscardable;

  test('Memory Saver is kept off work and kept sites, and only that is undone', async () => {
    const { url, page } = await h.openDraft();
    const [listed, foreign] = [await h.open(), await h.open()];
    await h.chrome('tabs.update', (await h.tab(foreign)).id, { autoDiscardable: false });
    await h.set({ keepSites: [` ${listed.toUpperCase().replace(/\/P\d+$/, '')} `, foreign] });
    await expect.poll(() => Promise.all([url, listed].map(autoDiscardable))).toEqual([false, false]);
    expect(await h.reasons(listed)).toEqual(['kept-site']);

    await h.stopWorker();
    await h.set({ keepSites: [] });
    await h.activate(url);
    for (const _ of 'draft') await page.keyboard.press('Backspace');
    await expect.poll(() => Promise.all([url, listed, foreign].map(autoDiscardable))).toEqual([true, true, false]);
  });

  test('frozen and hung pages are judged by their last report, across a worker stop', async () => {
    const [frozenDraft, hungDraft] = [await h.openDraft(), await h.openDraft()];
    const frozenFrameDraft = await h.openDraft(
      h.site.page(`<iframe src="${h.site.page('<textarea></textarea>')}"></iframe>`),
    );
    const frozenClean = await h.open();
    await expect.poll(() => h.reasons(frozenFrameDraft.url)).toEqual(['unsaved-input']);
    for (const url of [frozenDraft.url, frozenFrameDraft.url, frozenClean]) await h.freeze(url);
    await hungDraft.page.evaluate('setTimeout(() => { for (;;) Atomics.pause?.(); })');
    await h.stopWorker();
    await expectFreed(h, frozenClean);
    for (const { url } of [frozenDraft, frozenFrameDraft, hungDraft]) await expectKept(h, url, 'unsaved-input');
    expect((await h.row(frozenDraft.url)).state).toBe('frozen');
  });

  test('an explicit discard of work asks first, and a bulk one skips it and counts', async () => {
    const { url } = await h.openDraft();
    const ids = [(await h.tab(url)).id, (await h.tab(await h.open())).id];
    expect(await h.call('tabs.discard', ids[0])).toEqual({
      discarded: false,
      reasons: ['unsaved-input'],
      canForce: true,
    });
    expect(await h.call('tabs.discardMany', ids)).toEqual({ discarded: 1, skipped: 1, holdingWork: 1, inDoubt: [] });
    await h.activate(url);
    expect(await h.call('tabs.discard', ids[0], { force: true })).toMatchObject({ discarded: true });
    expect(await h.tab(url)).toMatchObject({ discarded: true, active: false });
  });

  test('a content script may report, and do nothing else', async () => {
    const tabId = (await h.tab(await h.open())).id;
    const [{ result }] = await h.control.evaluate(
      (tabId) =>
        chrome.scripting.executeScript({
          target: { tabId },
          func: () => chrome.runtime.sendMessage({ service: 'tabs', method: 'list' }),
        }),
      tabId,
    );
    expect(result).toMatchObject({ ok: false, error: { code: 'forbidden' } });
  });
};
describe('stable build', inBuild('stable'));
describe('full build', { tags: 'slow' }, inBuild('full'));

test('tabs open before the install are inspected for earlier edits', async ({ onTestFinished }) => {
  const h = await Headroom.start({ install: false });
  onTestFinished(() => h.stop());
  async function before(html, text) {
    const url = h.site.page(html);
    const page = await h.visit(url);
    await clickCorner(page);
    await page.keyboard.type(text);
    return url;
  }
  const edited = [
    await before('<textarea></textarea>', 'draft'),
    await before('<div contenteditable>Text</div>', 'draft'),
    await before('<input oninput="defaultValue = value"><input>', 'draft\t'),
    await before(`<iframe src="${h.site.page('<textarea></textarea>')}"></iframe>`, 'draft'),
  ];
  const filled = await before('<p>Text<p><input id=i><script>i.value = "x"</script>', '');
  const typedLater = await before('<textarea></textarea>', '');
  const frozen = await before('<p>Text', '');
  await h.targets.newPage();
  await (await (await h.targets.attach(frozen)).createCDPSession()).send('Page.setWebLifecycleState', {
    state: 'frozen',
  });

  await h.install();
  await until(async () => (await h.reasons(typedLater)).length === 0);
  await h.activate(typedLater);
  await (await h.targets.attach(typedLater)).keyboard.type('draft');
  await expectFreed(h, filled);
  for (const url of [...edited, typedLater]) await expectKept(h, url, 'unsaved-input');
  await expectKept(h, frozen, 'maybe-unsaved');
});
