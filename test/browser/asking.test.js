// The last steps before a discard: is the page in view, does it object, and what was typed in it.
import { expect, test } from 'vitest';
import { extensionsPage } from '../support/extensions-page.js';
import { useHeadroom } from '../support/fixture.js';
import { Headroom } from '../support/headroom.js';
import { tinyPdf } from '../support/media.js';
import { until } from '../support/until.js';
import { expectFreed, expectKept } from '../support/verdicts.js';
import { press, shows } from '../support/views.js';

let h;
useHeadroom({}, (started) => {
  h = started;
});

const OBJECTS = `<p>Board<script>
  asked = 0; dirty = true;
  addEventListener('beforeunload', (event) => { localStorage.asked = ++asked; if (dirty) event.preventDefault(); });
</script>`;

async function use(html) {
  const url = h.site.page(html);
  const page = await h.visit(url);
  await page.click('p');
  await h.hideTabs();
  return { url, page };
}

test('a page that objects is kept until it stops objecting, and one never used is not asked', async () => {
  const unused = await h.open(h.site.page(OBJECTS));
  const { url, page } = await use(OBJECTS);
  await expectKept(h, url, 'leave-warning');
  await expectKept(h, url, 'leave-warning');
  expect(await page.evaluate('asked')).toBe(1);
  expect(await h.isDiscarded(unused)).toBe(true);
  expect(await (await h.visit(unused)).evaluate('localStorage.asked')).toBeUndefined();

  await page.evaluate('dirty = false');
  await h.stopWorker();
  await expectFreed(h, url);
});

test('a page is not asked as it freezes, and a single change then puts it in doubt', async () => {
  const { url, page } = await use(`${OBJECTS}<script>onpointerdown = () => document.body.append('moved')</script>`);
  await h.freeze(url);
  await h.stopWorker();
  await expectKept(h, url, 'maybe-unsaved');
  expect(await h.row(url)).toMatchObject({ rule: 'counted', stake: 1 });
  await h.activate(url);
  expect(await page.evaluate('asked')).toBe(0);
});

test('a page that Headroom froze is thawed to be asked, and frozen again if it objects', async ({ onTestFinished }) => {
  const own = await Headroom.start({ build: 'unmeasured' });
  onTestFinished(() => own.stop());
  const [dirty, clean] = [OBJECTS, OBJECTS.replace('dirty = true', 'dirty = false')].map((html) => own.site.page(html));
  for (const url of [dirty, clean]) {
    await (await own.visit(url)).click('p');
    await own.hideTabs();
    expect(await own.call('tabs.freeze', (await own.tab(url)).id)).toEqual([]);
    await expect.poll(() => own.row(url)).toMatchObject({ state: 'frozen', keptBecause: [] });
  }
  await expectFreed(own, clean);
  await expect.poll(() => own.row(dirty)).toMatchObject({ state: 'frozen', keptBecause: ['leave-warning'] });
});

test('a local file is a page like any other, and without file access is not discarded unasked', async ({
  onTestFinished,
}) => {
  const own = await Headroom.start();
  onTestFinished(() => own.stop());
  const [draft, read] = ['<textarea></textarea>', '<p>Text'].map((html, i) => `file://${own.file(`${i}.html`, html)}`);
  await own.openDraft(draft);
  await expectFreed(own, await own.open(read));
  expect(await own.reasons(draft)).toEqual(['unsaved-input']);

  await own.set({ discardAfterMinutes: 0 });
  await (await extensionsPage(own)).forbidFiles();
  const unseen = `file://${own.file('2.html', '<p>Text')}`;
  await own.visit(unseen);
  await own.hideTabs();
  expect(await own.reasons(unseen)).toEqual(['not-web', 'unknown']);
  expect(await own.call('tabs.discard', (await own.tab(unseen)).id)).toEqual({
    discarded: false,
    reasons: ['unknown'],
    canForce: true,
  });
});

test('a PDF is in doubt once it has been pressed in, and not for the link that led to it', async () => {
  await h.set({ keepPdfs: false });
  const path = h.site.file('/form.pdf', 'application/pdf', tinyPdf(1));
  const page = await h.visit(h.site.page(`<a href="${path}">Form</a>`));
  await Promise.all([page.waitForNavigation(), page.click('a')]);
  const url = page.url();
  expect(await h.row(url)).toMatchObject({ stake: 0 });
  // The viewer takes a while to start.
  await until(async () => {
    await page.mouse.click(500, 300);
    return (await h.row(url)).rule === 'pdf-pressed';
  });
  await expectKept(h, url, 'maybe-unsaved');
  expect(await h.call('tabs.discard', (await h.tab(url)).id)).toMatchObject({ discarded: false, canForce: true });
});

test('a used page that does not answer is kept', async () => {
  const { url, page } = await use('<p>Text');
  await until(async () => (await h.reasons(url)).length === 0);
  await page.evaluate('setTimeout(() => { for (;;) Atomics.pause?.(); })');
  await expectKept(h, url, 'unknown');
});

test('frames that the browser does not list are in the graph, and keep a frozen tab across a worker stop', async () => {
  const url = h.site.page(
    `<iframe id=f></iframe><script>f.src = URL.createObjectURL(new Blob(['<!doctype html><textarea aria-label=Note></textarea>'], { type: 'text/html' }))</script>`,
  );
  await h.openDraft(url);
  await expect.poll(async () => (await h.row(url)).keptFor).toEqual({ 'unsaved-input': 'Note' });
  await h.freeze(url);
  await h.stopWorker();
  const { nodes, edges } = await h.call('graph.snapshot');
  const [blob, top] = [/^blob:/, /^http.*localhost/].map((form) =>
    nodes.find((node) => node.type === 'frame' && form.test(node.url)),
  );
  expect(edges).toContainEqual({ from: blob.id, to: top.id, type: 'parent' });
  await expectKept(h, url, 'unsaved-input');
});

const SLOW_FIRST_KEY = 'for (const end = Date.now() + 150; !value && Date.now() < end; );';
const FORM = `<label>Story <textarea onkeydown="${SLOW_FIRST_KEY}"></textarea></label>
  <input id=p type=password><input id=c autocomplete=cc-name>
  <input id=n name=nummer><input id=o autocomplete=one-time-code>`;
const stored = async (area) => JSON.stringify(await h.chrome(`storage.${area}.get`, null));

async function fillAndDiscard({ frozen = false } = {}) {
  const url = h.site.page(FORM);
  const page = await h.visit(url);
  const texts = { textarea: 'Once <b>upon', '#p': 'hunter', '#c': 'Lovelace', '#n': '4111 1111', '#o': 'XK7Q' };
  for (const [selector, text] of Object.entries(texts)) await page.type(selector, text);
  await h.hideTabs();
  if (frozen) await h.freeze(url);
  await until(async () => (await h.reasons(url)).join() === 'unsaved-input');
  expect(await h.call('tabs.typedText', (await h.tab(url)).id)).toEqual([]);
  await h.call('tabs.discard', (await h.tab(url)).id, { force: true });
  return (await h.tab(url)).id;
}

test.each([false, true])(
  'typed text is held in memory, without secrets, until the tab closes (frozen: %s)',
  async (frozen) => {
    const tabId = await fillAndDiscard({ frozen });
    await h.stopWorker();
    expect(await h.call('tabs.typedText', tabId)).toEqual([{ label: 'Story', text: 'Once <b>upon' }]);
    expect(await stored('session')).not.toMatch(/hunter|Lovelace|4111 1111|XK7Q/);
    expect(await stored('local')).not.toMatch(/upon|Story/);
    await h.chrome('tabs.remove', tabId);
    await expect.poll(() => stored('session')).not.toContain('upon');
  },
);

test('the popup names the field that keeps a tab and offers typed text, which the setting erases', async () => {
  const tabId = await fillAndDiscard();
  await h.openDraft(h.site.page('<textarea placeholder="Your reply"></textarea>'));
  const popup = await h.view('popup.html');
  await shows(popup, 'Your reply');
  await popup.locator('::-p-text(Typed text)').click();
  expect(await (await popup.waitForSelector('dialog textarea')).evaluate(({ value }) => value)).toBe('Once <b>upon');
  await press(popup, 'Copy');
  await shows(popup, 'Copied “Story”.');

  await h.set({ keepTypedText: false });
  expect(await h.call('tabs.typedText', tabId)).toEqual([]);
  expect(await stored('session')).not.toContain('upon');
});

test('a tab that another is presenting is in view', async ({ onTestFinished }) => {
  const own = await Headroom.start({ args: ['--auto-select-tab-capture-source-by-title=Slides'] });
  onTestFinished(() => own.stop());
  const slides = await own.open(own.site.page('<title>Slides</title><h1>Agenda'));
  const call = await own.visit(own.site.page());
  await call.evaluate('navigator.mediaDevices.getDisplayMedia().then((stream) => { shared = stream; })');
  await expectKept(own, slides, 'in-view');
  await call.evaluate('shared.getTracks()[0].stop()');
  await expectFreed(own, slides);
});
