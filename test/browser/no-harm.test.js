// What Headroom must not do to a page that stays, or to its user.
import { describe, expect, test } from 'vitest';
import { extensionsPage } from '../support/extensions-page.js';
import { useHeadroom } from '../support/fixture.js';
import { Headroom } from '../support/headroom.js';
import { clickCorner } from '../support/input.js';
import { cdp, click, dictate, fill, steps, type } from '../support/steps.js';
import { until } from '../support/until.js';
import { expectFreed, expectKept } from '../support/verdicts.js';

let h;
useHeadroom({}, (started) => {
  h = started;
});

/** Plays the steps in a new tab, and hides it. */
async function use(html, act, browser = h) {
  const url = browser.site.page(html);
  const page = await browser.visit(url);
  await act(page);
  await browser.hideTabs();
  return { url, page };
}

/** A page whose button starts a request, which lasts until `end` is called. */
async function startRequest(method) {
  let response;
  const { pathname } = new URL(
    h.site.page((_, held) => {
      response = held;
    }),
  );
  const { url } = await use(
    `<button onclick="fetch('${pathname}', { method: '${method}' }).then((r) => r.text())">Go</button>`,
    click('button'),
  );
  await until(() => response);
  await expect.poll(() => h.reasons(url)).toEqual([method === 'GET' ? 'download' : 'upload']);
  return { url, end: () => response.end() };
}

test('the opener of a sign-in is kept until that closes, and the source of a plain link is not', async () => {
  const [signIn, article] = [h.site.page('<input>'), h.site.page()];
  const source = await use(`<a target=_blank href="${article}">Read</a>`, click('a'));
  await h.loaded(article);
  const opener = await use(`<button onclick="window.open('${signIn}')">Sign in</button>`, click('button'));
  await h.loaded(signIn);
  await h.activate(signIn);
  await h.set({ discardAfterMinutes: 0.002 });
  await h.discarded(source.url);
  expect(await h.reasons(opener.url)).toEqual(['opener']);
  await h.chrome('tabs.remove', (await h.tab(signIn)).id);
  await expectFreed(h, opener.url);
});

test('a muted tab is still muted when it is discarded, and when it comes back', async () => {
  const url = await h.open();
  await h.chrome('tabs.update', (await h.tab(url)).id, { muted: true });
  await h.call('tabs.discard', (await h.tab(url)).id);
  expect(await h.tab(url)).toMatchObject({ discarded: true, mutedInfo: { muted: true } });
  await h.activate(url);
  expect((await h.loaded(url)).mutedInfo.muted).toBe(true);
});

test('an upload keeps its tab across an update, until it ends', async () => {
  const { url, end } = await startRequest('POST');
  await h.update();
  await expectKept(h, url, 'upload');
  end();
  await expectFreed(h, url);
});

test('a request that ends while its page is frozen no longer keeps it', async () => {
  const { url, end } = await startRequest('GET');
  await h.freeze(url);
  expect(await h.reasons(url)).toContain('download');
  end();
  await expect.poll(() => h.reasons(url)).toEqual([]);
});

test('a tab whose used subframe has crashed can go', async () => {
  const inner = h.site.page('<p>Inner');
  const { url, page } = await use(`<iframe src="${inner}"></iframe>`, clickCorner);
  await expect.poll(() => h.row(url)).toMatchObject({ keptBecause: [], rule: 'only-read' });
  const { client } = page.frames()[1];
  client.send('Page.crash').catch(() => undefined);
  await new Promise((resolve) => client.once('Inspector.targetCrashed', resolve));
  await expectFreed(h, url);
});

describe('the safety net', () => {
  async function heldAfter(html, act) {
    const { url } = await use(html, act);
    await h.call('tabs.discard', (await h.tab(url)).id, { force: true });
    return { url, held: (await h.call('tabs.typedText', (await h.tab(url)).id)).map(({ text }) => text) };
  }
  const login = (show) =>
    `<p><input id=p type=password><button id=e onclick="${show}">◉</button></p><textarea id=t></textarea>`;

  test.each([
    ['shown before it is typed', login("p.type = 'text'"), steps(click('#e'), fill('#p', 'plum'))],
    ['shown in another input', login("p.outerHTML = '<input id=p>'"), steps(click('#e'), fill('#p', 'plum'))],
    [
      'masked after it is typed',
      login("p.type = 'password'").replace('type=password', ''),
      steps(fill('#p', 'plum'), click('#e')),
    ],
  ])('never holds a password that is %s', async (_, html, act) => {
    expect((await heldAfter(html, steps(act, fill('#t', 'note')))).held).toEqual(['note']);
  });

  test('never holds a code that is labelled as one', async () => {
    const html = '<label>Recovery code <input id=p name=a></label><textarea id=t></textarea>';
    expect((await heldAfter(html, steps(fill('#p', 'plum-x7'), fill('#t', 'note')))).held).toEqual(['note']);
  });

  test('holds each piece of text that went into an EditContext, with a key or without', async () => {
    const html = '<div id=t style="height:99px"></div><script>t.editContext = new EditContext()</script>';
    const compose = (text) => (page) =>
      cdp(page, 'Input.imeSetComposition', { text, selectionStart: 1, selectionEnd: 1 });
    const act = steps(type('ab'), dictate(' one'), dictate(' two'), compose('n'), compose('に'), dictate('荷'));
    expect((await heldAfter(html, act)).held).toEqual(['ab one two荷']);
  });

  test('marks the icon of a tab that was forced out, until its text has been opened there', async () => {
    const { url } = await heldAfter('<textarea></textarea>', type('draft'));
    await h.activate(url);
    const { id: tabId } = await h.loaded(url);
    await expect.poll(() => h.chrome('action.getBadgeText', { tabId })).toBe('✎');
    expect(await h.chrome('action.getBadgeText', { tabId: h.controlTab.id })).toBe('');
    await h.call('tabs.typedText', tabId);
    await expect.poll(() => h.chrome('action.getBadgeText', { tabId })).toBe('');
  });

  test('takes no text out of a page that freezes while it is off', async () => {
    const { url } = await h.openDraft();
    await h.set({ keepTypedText: false });
    await h.control.evaluate(() => {
      globalThis.heard = [];
      chrome.runtime.onMessage.addListener(({ method }) => void heard.push(method));
    });
    await h.freeze(url);
    await h.call('tabs.discard', (await h.tab(url)).id, { force: true });
    expect(await h.control.evaluate('heard')).not.toContain('offerTypedText');
    await h.set({ keepTypedText: true });
  });
});

test('a page cannot hear what Headroom reports of it', async () => {
  const SPY = `heard = []; for (const name of ['report', 'sentinel', 'hooks']) {
    performance.addEventListener('headroom:' + name + '!', ({ detail }) => heard.push(detail));
    setInterval(() => performance.dispatchEvent(new Event('headroom:' + name + '?')), 50); }`;
  const { url, page } = await use(
    `<input aria-label=Subject><button onclick="fetch('/hang')">Go</button><script>${SPY}</script>`,
    steps(type('a'), click('button')),
  );
  await expectKept(h, url, 'download');
  const heard = await page.evaluate('JSON.stringify(heard)');
  expect(heard).toContain('busy');
  expect(heard).not.toMatch(/Subject|hang|unsaved/);
});

test("an incognito service worker's save does not count for a normal tab", async ({ onTestFinished }) => {
  const own = await Headroom.start();
  onTestFinished(() => own.stop());
  await (await extensionsPage(own)).allowInIncognito();
  let saves = 0;
  own.site.page((_, response) => response.end(`${++saves}`), { path: '/doc' });
  const worker = own.site.file('/sw.js', 'text/javascript', "setInterval(() => fetch('/doc', { method: 'PUT' }), 100)");
  const saving = own.site.page(`<script>navigator.serviceWorker.register('${worker}')</script>`, { host: 'mail' });
  const url = own.site.page('<textarea></textarea>', { host: 'mail' });
  await own.openDraft(url);
  await own.chrome('windows.create', { url: saving, incognito: true });
  await until(() => saves > 5);
  expect(await own.row(url)).toMatchObject({ keptBecause: ['unsaved-input'], rule: 'unsent-text' });
});
