import { describe } from 'vitest';
import { clickCorner } from '../support/input.js';
import { EDITORS, npmApp } from '../support/npm-apps.js';
import {
  cdp,
  chooseFile,
  click,
  dictate,
  draw,
  drop,
  fill,
  press,
  shortcut,
  steps,
  type,
  when,
} from '../support/steps.js';
import { until } from '../support/until.js';
import { testFreed, testInDoubt, testKept } from '../support/verdicts.js';

/** For writing that is known only once the page has had time to draw it. */
const thenKept = (act) => async (page, h) => {
  await act(page);
  await until(async () => (await h.reasons(page.url())).includes('unsaved-input'));
};
const shadow = (mode, html) =>
  `<div id=host></div><script>host.attachShadow({ mode: '${mode}' }).innerHTML = '${html}'</script>`;
const frame = (h, html, attributes = '') =>
  `<iframe style="position:fixed;inset:0;border:0" ${attributes} src="${h.site.page(html)}"></iframe>`;
/** More than a few words, which would be only in doubt once the user had finished with them. */
const SENTENCE = 'we sail at six if it is dry';
const EDIT_CONTEXT = `<div id=t style="height:99px"></div><script>
  t.editContext = new EditContext(); t.editContext.ontextupdate = () => { t.textContent = t.editContext.text; }</script>`;
const ROWS = '<p hidden><b>Row</b><button>Edit</button></p>'.repeat(2000);
const WARNS = '<script>addEventListener("beforeunload", (event) => event.preventDefault())</script>';
const LISTENS = '<script>addEventListener("beforeunload", () => {})</script>';
const CHAT =
  '<form onsubmit="fetch(`/ok`, { method: `POST`, body: m.value }); log.append(m.value); m.value = \'\'; return false"><input id=m><button>Send</button></form><p id=log>';

const editors = Object.entries(EDITORS).map(([name, editor]) => ({
  name,
  html: (h) => npmApp(h.site, editor.source('"Text that was already saved"')),
  open: steps((page) => page.waitForSelector(editor.selector), when(editor.ready ?? 'true'), click(editor.selector)),
}));

describe('kept', () => {
  testKept([
    [
      'a search with several fields',
      '<form onsubmit="fetch(`/ok?` + new URLSearchParams(new FormData(this))); return false"><input name=from><input name=to><input type=checkbox><button>Search</button></form>',
      steps(type('Oslo'), click('[type=checkbox]'), click('button')),
    ],

    ['a keystroke that the field refused', '<input oninput="value = ``">', type('x')],
    [
      'a chip that was removed again',
      '<form><input onkeydown="if (event.key === `Enter`) { o.append(value); value = ``; return false }"><p id=o onclick="this.remove()"></p><textarea></textarea></form>',
      steps(type(SENTENCE), press('Enter'), click('p')),
    ],

    ['typing in a text area', '<textarea></textarea>', type('draft')],
    ['a password', '<input type=password>', type('secret')],
    ['a half-typed date', '<input type=date>', type('12')],
    [
      'a paste',
      '<p style="position:fixed;top:99px">copied</p><input>',
      steps(shortcut('selectAll'), shortcut('copy'), clickCorner, shortcut('paste')),
    ],
    ['dropped text', '<textarea></textarea>', drop({ items: [{ mimeType: 'text/plain', data: 'dropped' }] })],
    [
      'an unfinished composition',
      '<textarea></textarea>',
      steps(clickCorner, (page) =>
        cdp(page, 'Input.imeSetComposition', { text: 'にほ', selectionStart: 2, selectionEnd: 2 }),
      ),
    ],
    ['dictation', '<div contenteditable>&nbsp;</div>', steps(clickCorner, dictate('spoken'))],
    ['dictation into an editor with an EditContext', EDIT_CONTEXT, steps(clickCorner, dictate('spoken'))],
    [
      'the same, with no press or key before it',
      `${EDIT_CONTEXT}<script>onload = () => t.focus()</script>`,
      steps(when('t.matches(":focus")'), dictate('spoken')),
    ],
    [
      'dictation into an editor that empties its input',
      '<textarea style="opacity:0" oninput="o.append(value); value = ``"></textarea><p id=o>',
      steps(clickCorner, dictate('spoken')),
    ],
    [
      'a choice in a panel inside a tab list',
      '<form method=post><div role=tablist><div role=tabpanel><input type=checkbox></div></div><button>OK</button></form>',
      click('input'),
    ],
    [
      'figures that were put to the site',
      '<input oninput="fetch(`/ok`, { method: `PUT` }).then(() => document.title = value)">',
      steps(type('1250.50'), when('document.title === "1250.50"')),
    ],
    [
      'a failed save, and then a PUT',
      `<textarea></textarea><button onclick="fetch('/fail', { method: 'POST' }).then(() => document.title = 1)">Save</button>
      <button id=b onclick="fetch('/ok', { method: 'PUT' }).then(() => document.title = 2)">Like</button>`,
      steps(type(SENTENCE), click('button'), when('document.title == 1'), click('#b'), when('document.title == 2')),
    ],
    [
      'a form in the middle of a huge page, refused with a good status',
      `${ROWS}<form onsubmit="fetch('/ok', { method: 'POST' }).then(() => { o.append('Taken'); this.reset(); }); return false"><input><button id=b>OK</button></form><p id=o class=error></p>${ROWS}`,
      steps(fill('input', SENTENCE), click('#b'), when('o.textContent')),
    ],
    ['emptying a filled field', '<input value=a>', steps(clickCorner, press('End', 'Backspace'))],
    ['design mode', '<p>Text<script>document.designMode = "on"</script>', type('more')],
    [
      'formatting from a toolbar',
      '<div contenteditable id=e>Some text</div><button onclick="e.innerHTML = `<b>Some text</b>`">Bold</button>',
      steps(clickCorner, click('button')),
    ],
    [
      'an editor that empties its input',
      '<textarea oninput="o.append(value); value = \'\'"></textarea><p id=o>',
      steps(clickCorner, (page) => page.keyboard.type('code', { delay: 20 })),
    ],
    ['an editor of plain elements', '<div tabindex=0 onkeydown="this.append(event.key)">Text</div>', type('model')],
    [
      'an editor of plain elements that draws a frame later',
      '<div tabindex=0 onkeydown="requestAnimationFrame(() => o.append(event.key))">Text</div><p id=o>',
      thenKept(steps(type('a b c'), when('o.textContent === "a b c"'))),
    ],
    [
      'an editor that cancels the keys',
      '<textarea onkeydown="o.append(event.key); return false"></textarea><p id=o>',
      type('code'),
    ],
    [
      'an editor with an input out of sight',
      '<div onclick="i.focus()" id=o>Some text</div><input id=i style="position:fixed;left:-999px" oninput="o.append(value); value = ``">',
      type('code'),
    ],
    [
      'a paste into plain elements',
      '<div tabindex=0 onpaste="o.append(event.clipboardData.getData(`text`))">copied text</div><p id=o>',
      thenKept(steps(shortcut('selectAll'), shortcut('copy'), clickCorner, shortcut('paste'))),
    ],
    [
      'a recipient that became a chip',
      '<form><input onkeydown="if (event.key === `Enter`) { o.append(value); value = ``; return false }"><p id=o></p><textarea></textarea></form>',
      steps(type(SENTENCE), press('Enter')),
    ],
    [
      'a chosen file, while the page sends other data',
      '<input type=file onchange="fetch(``, { method: `POST`, body: new Uint8Array(99999) }).then(() => document.title = `Sent`)">',
      steps(chooseFile, (page) => page.waitForFunction('document.title')),
    ],
    [
      'an earlier step whose answer the next one shows',
      '<div id=s><input id=i><button onclick="s.innerHTML = `Hallo ` + i.value + `<input name=age>`">Weiter</button></div>',
      steps(type(SENTENCE), click('button')),
    ],
    [
      'a choice on an earlier step',
      '<form id=s onsubmit="s.outerHTML = `<input name=age>`; return false"><input type=checkbox><button>Confirm</button></form>',
      steps(click('input'), click('button')),
    ],
    [
      'a form with a look-up in it',
      '<form onsubmit="return false"><input name=street><input name=postcode><button>Search</button><button>Save</button></form>',
      steps(type('High Street'), click('button')),
    ],
    ['an open shadow tree', shadow('open', '<input>'), type('draft')],
    ['a closed shadow tree', shadow('closed', '<input>'), type('draft')],
    ['a cross-site frame', (h) => frame(h, '<textarea></textarea>'), type('draft')],
    ['a nested frame', (h) => frame(h, frame(h, '<div contenteditable>Text</div>')), type('draft')],
    ['a frame with scripts off', (h) => frame(h, '<textarea></textarea>', 'sandbox'), type('draft')],
    ['a checkbox', '<form><input type=checkbox><button>OK</button></form>', click('input')],
    [
      'a radio button',
      '<form><input type=radio name=r checked><label><input type=radio name=r>Other</label><button>OK</button></form>',
      click('label'),
    ],
    [
      'a select',
      '<form><select autofocus><option>a<option>b</select><button>OK</button></form>',
      steps((page) => page.focus('select'), press('ArrowDown')),
    ],
    [
      'a custom switch',
      '<form><div role=switch aria-checked=false onclick="ariaChecked = true">On</div><button>OK</button></form>',
      clickCorner,
    ],
    ['a chosen file', '<input type=file>', chooseFile],
    [
      'a file chosen through a detached input',
      '<button onclick="(picker = Object.assign(document.createElement(`input`), { type: `file` })).click()">Attach</button>',
      chooseFile,
    ],
    [
      'a dropped file',
      '<div ondragover="return false" ondrop="return false">Drop here</div>',
      drop({ files: [`${process.cwd()}/package.json`] }),
    ],
    [
      'a submit that the page rejected',
      '<form onsubmit="o.append(`Invalid`); return false"><input name=email></form><p id=o>',
      steps(type(SENTENCE), press('Enter')),
    ],
    [
      'an earlier step of a form',
      '<div id=s><input><button onclick="s.innerHTML = `<input>`">Next</button></div>',
      steps(type(SENTENCE), click('button')),
    ],
    [
      'a comment in preview',
      '<div id=s><textarea id=t></textarea><button onclick="s.textContent = t.value">Preview</button></div>',
      steps(type(SENTENCE), click('button')),
    ],
    [
      'a form that reuses its input',
      '<input id=i><button onclick="i.value = ``">Next</button>',
      steps(type(SENTENCE), click('button')),
    ],
    [
      'an earlier step, after Escape and a look-up',
      '<div id=s><input oninput="fetch(``, { method: `POST`, body: value })"><button onclick="s.innerHTML = `<input>`">Weiter</button></div>',
      steps(
        type(SENTENCE),
        (page) =>
          page.waitForFunction(
            () =>
              performance.getEntriesByType('resource').filter(({ initiatorType }) => initiatorType === 'fetch')
                .length >= 6,
          ),
        press('Escape'),
        click('button'),
        press('Escape'),
      ),
    ],
    ['a second chat message, unsent', CHAT, steps(type('first'), press('Enter'), type('second'))],
    [
      'a page that swallows events',
      '<input><script>for (const type of ["keydown", "input", "beforeinput"]) addEventListener(type, (event) => event.stopImmediatePropagation(), true)</script>',
      type('draft'),
    ],
    [
      'a rewritten document',
      '<script>onload = () => { document.open(); document.write("<input>"); document.close() }</script>',
      steps((page) => page.waitForSelector('input'), type('draft')),
    ],
    ['a drawing with a leave warning', `<canvas></canvas>${WARNS}`, draw, 'leave-warning'],
    [
      'a drawing, warned of by attribute',
      '<svg></svg><script>onbeforeunload = () => true</script>',
      draw,
      'leave-warning',
    ],
    ['a drawing in a frame', (h) => frame(h, '<canvas></canvas>') + WARNS, draw, 'leave-warning'],
  ]);
});

describe('freed', () => {
  testFreed([
    [
      'fields filled by script',
      '<input id=i><input type=checkbox id=c><script>i.value = "x"; c.click()</script>',
      clickCorner,
    ],
    ['text typed and erased', '<textarea></textarea>', steps(type('ab'), press('Backspace', 'Backspace'))],
    [
      'rich text typed and erased',
      '<div contenteditable style="height:40px"></div>',
      steps(type('ab'), press('Backspace', 'Backspace')),
    ],
    [
      'text typed and erased in a frame',
      (h) => frame(h, '<input><input id=i><script>i.value = "x"</script>'),
      steps(type('a'), press('Backspace')),
    ],
    [
      'a login in place',
      '<form onsubmit="fetch(``, { method: `POST`, body: new FormData(this) }).then(() => this.remove()); return false"><input name=p type=password><input type=checkbox><button>Log in</button></form>',
      steps(type('пароль'), click('[type=checkbox]'), click('button')),
    ],
    ['a choice changed back', '<form><input type=checkbox></form>', steps(click('input'), click('input'))],
    [
      'a form that was reset',
      '<form><input><button type=reset>Reset</button></form>',
      steps(type('ab'), click('button')),
    ],
    ['a chat message sent with Enter', CHAT, steps(type('hello'), press('Enter'))],
    [
      'a chat message written with an input method',
      '<textarea id=t></textarea><button onclick="fetch(`/ok`, { method: `POST`, body: t.value }); t.value = ``">Send</button>',
      steps(
        clickCorner,
        (page) => cdp(page, 'Input.imeSetComposition', { text: 'にほ', selectionStart: 2, selectionEnd: 2 }),
        (page) => cdp(page, 'Input.insertText', { text: 'にほ' }),
        click('button'),
      ),
    ],
    [
      'a chat message sent in the middle of a huge page',
      `${ROWS}${CHAT}</p>${ROWS}`,
      steps(fill('#m', 'hello'), press('Enter')),
    ],
    ['a chat message sent with a button', CHAT, steps(type('hello'), click('button'))],
    [
      'a comment box that closes once posted',
      '<div id=b><textarea id=t></textarea><button onclick="fetch(``, { method: `POST`, body: t.value }).then(() => b.remove())">Post</button></div>',
      steps(type('comment'), click('button')),
    ],
    [
      'a search that navigated',
      '<form><input name=term></form>',
      steps(type('cats'), (page) => Promise.all([page.waitForNavigation(), page.keyboard.press('Enter')])),
    ],
    [
      'a search run in place',
      `<form onsubmit="return false"><input type=search></form>${LISTENS}`,
      steps(type('cats'), press('Enter')),
    ],
    [
      'an unlabelled search run in place',
      '<form onsubmit="history.pushState(0, ``, `?w=` + i.value); return false"><input id=i></form>',
      steps(type('cats'), press('Enter')),
    ],
    [
      'a comment posted as a Request',
      '<div id=b><textarea id=t></textarea><button onclick="fetch(new Request(``, { method: `POST`, body: t.value })).then(() => b.remove())">Post</button></div>',
      steps(type('comment'), click('button')),
    ],
    [
      'text erased after turning a page',
      '<input><button>Next</button>',
      steps(type('a'), click('button'), clickCorner, press('End', 'Backspace')),
    ],
    [
      'an editor that was clicked, and then given another document',
      '<div contenteditable id=e>First note</div><nav onclick="e.textContent = `Second note`">Second</nav>',
      steps(clickCorner, click('nav')),
    ],
    [
      'a leave listener that does not object, on a page that was read and clicked',
      `<p style="font-size:50px;margin:0">Words to read<p><button>More</button>${LISTENS}`,
      steps(draw, click('button'), press('PageDown')),
    ],
  ]);
});

describe('in doubt', () =>
  testInDoubt([
    ...['Enter', 'Escape'].map((key) => [
      `a few words and ${key}`,
      '<input>',
      steps(type('high tide'), press(key)),
      'few-words',
    ]),
    [
      'a few words and a button',
      '<textarea></textarea><button>Find</button>',
      steps(type('満潮の時刻'), click('button')),
      'few-words',
    ],
    [
      'a file uploaded in pieces',
      '<input type=file onchange="for (const part of [files[0].slice(0, 99), files[0].slice(99)]) fetch(``, { method: `PUT`, body: part })">',
      chooseFile,
      'maybe-saved',
    ],
    ...['remove()', 'hidden = true'].map((dismiss) => [
      `choices in a banner that closed with ${dismiss}`,
      `<div id=b><input type=checkbox><button onclick="b.${dismiss}">Save choices</button></div><input name=other>`,
      steps(click('[type=checkbox]'), click('button')),
      'counted',
    ]),
    [
      'a one-time code that was accepted',
      '<input autocomplete=one-time-code oninput="if (value.length === 4) this.remove()">',
      type('1234'),
      'dismissed',
    ],
    [
      'a filter that runs as you type',
      '<input placeholder="Filter" oninput="o.append(`row`)"><p id=o>',
      type('cat'),
      'unproven',
    ],
    [
      'a draft in a frame that was removed',
      (h) => frame(h, '<input>'),
      async (page, h) => {
        await thenKept(type('draft'))(page, h);
        await page.$eval('iframe', (element) => element.remove());
      },
      'dismissed',
    ],
  ]));

describe('real editors', { tags: 'slow' }, () => {
  const edit = (open) => steps(open, (page) => page.keyboard.type('new'));
  describe('kept', () => testKept(editors.map(({ name, html, open }) => [`an edit in ${name}`, html, edit(open)])));
  describe('kept with no key', () =>
    testKept(editors.map(({ name, html, open }) => [`dictation in ${name}`, html, steps(open, dictate('new words'))])));
  describe('freed', () => testFreed(editors.map(({ name, html, open }) => [`a mere click into ${name}`, html, open])));
});
