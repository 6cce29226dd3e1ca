// What the policies do with a tab in doubt, and the changes that no field shows.
import { describe, expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { chooseFile, click, draw, fill, press, shortcut, steps, type, when } from '../support/steps.js';
import { until } from '../support/until.js';
import { expectFreed, expectKept, testFreed, testInDoubt, testKept } from '../support/verdicts.js';
import { press as pressButton, shows } from '../support/views.js';

const script = (code = '') => `<script>
  const send = (path, method = 'POST', body = 'x') => fetch(path, { method, body }).then((reply) => reply.text()).then(() => { window.sent = true; });
  ${code}</script>`;
const sent = when('window.sent');
const form = (inside) => `<form id=f method=post>${inside}<button>Submit</button></form>`;
const telemetry = (url) =>
  script(
    `setInterval(() => fetch(${url}, { method: 'POST', mode: 'no-cors', body: 'event' }).then(() => { window.beats = (window.beats ?? 0) + 1; }), 50)`,
  );
const beats = async (page) => when(`window.beats > ${(await page.evaluate('window.beats ?? 0')) + 3}`)(page);
const autosave = (url) => `<textarea oninput="if (value.length === 5) send(${url}, 'PUT')"></textarea>${script()}`;
const redirectTo = (h, location) =>
  `'${new URL(h.site.page((_, response) => response.writeHead(303, { location }).end())).pathname}'`;

describe('work', () =>
  testKept([
    [
      'an attachment that was uploaded and waits in its form',
      form(`<input type=file onchange="send('/ok', 'PUT', files[0])">`) + script(),
      steps(chooseFile, sent),
    ],
    [
      'an attachment from a drop zone whose input is outside the form',
      `${form('<p onclick="i.click()">Drop files here</p>')}<input id=i type=file hidden onchange="send('/ok', 'PUT', files[0])">${script()}`,
      steps(chooseFile, sent),
    ],
    [
      'a row that a dialog added to a form',
      `${form('')}<button id=b onclick="send('/ok').then(() => f.insertAdjacentHTML('afterbegin', '<input type=checkbox name=w checked>'))">Add</button>${script()}`,
      steps(click('#b'), when('f.w')),
    ],
    [
      'rows of a form that a button put in another order',
      form(
        '<input type=hidden name=o value=a><input type=hidden name=o value=b><button type=button id=b onclick="f.prepend(f.o[1])">Up</button>',
      ),
      click('#b'),
    ],
    [
      'a draft whose form has a side button that posts',
      form(`<textarea></textarea><button type=button id=b onclick="send('/ok')">Check</button>`) + script(),
      steps(type('draft'), click('#b'), sent),
    ],
    [
      'a search field in a form that waits',
      form('<input type=search name=street><input name=town>'),
      type('Quay Street'),
    ],
    [
      'a value in a form that waits, which the address carries',
      form(`<input oninput="history.replaceState(0, '', '?name=' + value)">`),
      type('Kittiwake'),
    ],
    [
      'text that left its field, in a page that reads its storage',
      '<textarea id=t oninput="localStorage.getItem(`theme`)"></textarea><a href=#inbox onclick="t.remove()">Inbox</a>',
      steps(type('we sail at six if it is dry'), click('a')),
    ],
    [
      'a short reply in a page that keeps changing',
      `<input><ul id=o></ul>${script("setInterval(() => o.append(document.createElement('li')), 20)")}`,
      steps(type('at 7'), (page) => page.$eval('#o', (list) => list.replaceChildren()), when('o.children.length > 80')),
    ],
    ['a save that was redirected to a login page', (h) => autosave(redirectTo(h, '/ok')), steps(type('draft'), sent)],
    [
      'a drawing whose save failed',
      `<canvas></canvas><button onclick="send('/fail')">💾</button>${script()}`,
      steps(draw, click('button'), sent),
    ],
    [
      'text beside telemetry to the own site',
      `<textarea></textarea>${telemetry("'/ok'")}`,
      steps(beats, type('ab'), press('Enter'), beats),
    ],
  ]));

describe('in doubt', () =>
  testInDoubt([
    [
      'a rating that no control of its form shows',
      form('<b style="cursor:pointer" onclick="className = `on`">★</b>'),
      click('b'),
      'unproven',
    ],
    [
      'a list item beside telemetry that follows every click',
      `<input id=i><button onclick="o.append(i.value); i.value = ''">Add</button><p id=o></p>${script("onclick = () => send('/ok')")}`,
      steps(type('Beans'), sent, click('button')),
      'maybe-saved',
    ],
    [
      'a preview that took the place of its field',
      `<button onclick="send('/ok').then(() => t.replaceWith(t.value))">Preview</button><textarea id=t></textarea>${script()}`,
      steps(fill('#t', 'draft'), click('button'), when('!window.t')),
      'maybe-saved',
    ],

    [
      'a step that was checked by the server and awaits a last button',
      `<div id=s><input><button onclick="send('/ok').then(() => s.innerHTML = '<button>Confirm</button>')">Go</button></div>${script()}`,
      steps(type('Ada'), click('button'), sent),
      'maybe-saved',
    ],

    [
      'a paste that the page takes and does not show',
      `<p onclick="this.remove()">copied</p>${script('document.onpaste = () => false')}`,
      steps(shortcut('selectAll'), shortcut('copy'), click('p'), shortcut('paste')),
      'unproven',
    ],
    ['text that was put to the own site', autosave("'/ok'"), steps(type('draft'), sent), 'maybe-saved'],
    [
      'a hidden value that a press elsewhere changed',
      `${form('<input type=hidden name=t>')}<button id=b onclick="f.t.value = 7">Pick</button>`,
      click('#b'),
      'unproven',
    ],
    ...[
      ['a field', '<textarea></textarea>'],
      ["an editor's frame", '<iframe style="border:0" srcdoc="<body contenteditable style=height:99px>"></iframe>'],
    ].map(([where, field]) => [
      `text in ${where}, whose form came back as a request for a password`,
      (h) =>
        `<form method=post action=${redirectTo(h, new URL(h.site.page('<input type=password>', { path: '/p-login' })).pathname)}>${field}<button>Post</button></form>`,
      async (page, h) => {
        const url = page.url();
        await type('draft')(page);
        await until(async () => (await h.reasons(url)).includes('unsaved-input'));
        await Promise.all([page.waitForNavigation(), page.click('button')]);
        // Tests know a tab by its address.
        await page.evaluate((url) => history.replaceState(null, '', url), url);
      },
      'password-asked',
    ]),
  ]));

describe('nothing to lose', () =>
  testFreed([
    [
      'keys that scroll and copy',
      '<p style="height:4000px">Text',
      steps(click('p'), press('Space', 'ArrowDown', 'End'), shortcut('copy')),
    ],
    [
      'a form whose added row was removed again',
      form(
        `<button type=button id=a onclick="f.append(document.createElement('input'))">+</button><button type=button id=b onclick="f.lastChild.remove()">−</button>`,
      ),
      steps(click('#a'), click('#b')),
    ],
    [
      'the second of some radios, which the address carries',
      `<p onchange="history.replaceState(0, '', '?by=' + event.target.value)"><input type=radio name=r value=price checked><input type=radio name=r value=name id=b>`,
      click('#b'),
    ],
    [
      'a signature that went out with its form',
      `<form onsubmit="send('/ok').then(() => this.remove()); return false"><canvas></canvas><input id=i><button>OK</button></form>${script()}`,
      steps(draw, fill('#i', 'Ada'), click('button'), sent),
    ],
    [
      'a message to another host of the own site',
      `<input id=i><button onclick="fetch(location.origin.replace('//', '//api.') + '/ok', { method: 'POST', mode: 'no-cors' }).then(() => { i.value = ''; window.sent = true; })">➤</button>`,
      async (page, h) => {
        await type('hello')(page);
        await until(async () => (await h.reasons(page.url())).includes('unsaved-input'));
        await steps(click('button'), sent)(page);
      },
    ],
  ]));

describe('a tab in doubt', () => {
  let h;
  useHeadroom({}, (started) => {
    h = started;
  });
  const heavy = (megabytes) =>
    `<canvas></canvas><script>held = new Uint8Array(${megabytes} * 2 ** 20).fill(1)</script>`;

  async function openInDoubt(html = '<canvas></canvas>') {
    const url = h.site.page(html);
    await draw(await h.visit(url));
    await h.hideTabs();
    await expect.poll(() => h.reasons(url)).toEqual(['maybe-unsaved']);
    return url;
  }

  test('is shielded, outlives the worker and an update, and goes after the long delay', async () => {
    const url = await openInDoubt();
    await until(async () => !(await h.tab(url)).autoDiscardable);
    await h.stopWorker();
    await expectKept(h, url, 'maybe-unsaved');
    await h.update();
    await expectKept(h, url, 'maybe-unsaved');
    await h.set({ maybeUnsavedAfterMinutes: 0.002 });
    await expectFreed(h, url);
    await h.set({ maybeUnsavedAfterMinutes: 1440 });
    const entry = (await h.call('activity.log')).find((entry) => entry.url === url);
    expect(entry).toMatchObject({ cause: 'timer', rule: 'counted', stake: 1 });
  });

  test('goes last under a budget, however large it is', async () => {
    const [inDoubt, read] = [await openInDoubt(heavy(200)), await h.open(h.site.page(heavy(20)))];
    await Promise.all([h.weighed(inDoubt, 200), h.weighed(read, 20)]);
    await h.set({ tabBudgetMB: 100 });
    await h.discarded(inDoubt);
    await expect
      .poll(async () => (await h.call('activity.log')).slice(0, 2).map(({ url }) => url))
      .toEqual([inDoubt, read]);
  });

  test('is named in the popup, skipped by a bulk discard, and then offered', async () => {
    const [url, idle] = [await openInDoubt(), await h.open()];
    const popup = await h.view('popup.html');
    await shows(popup, '1 change that may not be saved');
    await popup.locator('.free-now').click();
    await h.discarded(idle);
    await popup.waitForSelector('dialog');
    expect(await h.isDiscarded(url)).toBe(false);
    await pressButton(popup, 'Include them');
    await h.discarded(url);
  });

  test('is freed by "Nothing to lose here", and by ignoring its input', async () => {
    const [waived, ignored] = [await openInDoubt(), await openInDoubt()];
    await h.call('tabs.waiveInput', (await h.tab(waived)).id);
    await h.set({ siteRules: [{ pattern: new URL(ignored).hostname, ignoreInput: true }] });
    for (const url of [waived, ignored]) await expectFreed(h, url);
    expect((await h.row(waived)).rule).toBe('waived');
  });
});
