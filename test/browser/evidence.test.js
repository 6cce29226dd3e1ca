// Where text went, what only looks like work, and work that is still going on. The rules themselves have a unit test.
import { describe } from 'vitest';
import { silentWav } from '../support/media.js';
import { cdp, click, fill, nextOption, press, steps, type, when } from '../support/steps.js';
import { testFreed, testInDoubt, testKept } from '../support/verdicts.js';

const args = ['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'];

/** `send` sets `sent` once the server has answered, and `later` debounces as an autosave does. */
const script = (code = '') => `<script>
  const send = (path, body, method = 'POST') => fetch(path, { method, body }).then((reply) => { window.sent = body; return reply; });
  const later = (action) => { clearTimeout(window.timer); timer = setTimeout(action, 100); };
  ${code}</script>`;
const sent = (text) => when(`String(window.sent).includes('${text}')`);
const button = (code, setUp = '') =>
  `<button id=b>▶</button>${script(`${setUp}; b.onclick = async () => { ${code}; window.done = true; }`)}`;
const run = steps(click('#b'), when('window.done'));
const EDITOR = '<body contenteditable style="height:100px">';
/** More than a few words, which would be only in doubt once the user had finished with them. */
const SENTENCE = 'we sail at six if it is dry';
const FRAME = '<iframe id=f style="position:fixed;inset:0;border:0"';
const typeInFrame = steps(
  when('f.contentDocument?.body?.isContentEditable'),
  (page) => page.mouse.click(30, 20),
  (page) => page.keyboard.type('draft'),
);
const worker = (code) => `window.w = new Worker(URL.createObjectURL(new Blob([${JSON.stringify(code)}])))`;
const RECORD = `const stream = await navigator.mediaDevices.getUserMedia({ audio: true });
  const recorder = new MediaRecorder(stream);
  recorder.start(20);
  window.take = (await new Promise((resolve) => { recorder.ondataavailable = resolve; })).data;
  await new Promise((resolve) => { recorder.onstop = resolve; recorder.stop(); });
  stream.getTracks()[0].stop()`;

describe('kept', () =>
  testKept(
    [
      [
        'an editor that posts by itself, as telemetry does',
        `<div contenteditable oninput="later(() => send('/ok', JSON.stringify({ html: innerHTML })))">Old&nbsp;</div>${script()}`,
        steps(type('"new" <b> ü'), sent('ü')),
      ],
      [
        'a note kept in localStorage',
        '<textarea oninput="localStorage.note = JSON.stringify(value)"></textarea>',
        type('note'),
      ],
      [
        'a note kept in IndexedDB',
        `<textarea oninput="db.transaction('n', 'readwrite').objectStore('n').put({ text: value }, 1)"></textarea>${script(`const opening = indexedDB.open('d'); opening.onupgradeneeded = () => opening.result.createObjectStore('n'); opening.onsuccess = () => { db = opening.result; }`)}`,
        steps(when('window.db'), type('note')),
      ],

      [
        'a draft in a blob: frame',
        `${FRAME}></iframe>${script(`f.src = URL.createObjectURL(new Blob(['${EDITOR}'], { type: 'text/html' }))`)}`,
        typeInFrame,
      ],
      [
        'a draft in a javascript: frame',
        `${FRAME} src="javascript:''"></iframe>${script(`onload = () => setTimeout(() => { f.contentDocument.write('${EDITOR}'); f.contentDocument.close(); })`)}`,
        typeInFrame,
      ],
      [
        'a draft in a frame whose load was stopped',
        (h) =>
          `${FRAME}></iframe>${script(`onload = () => setTimeout(() => { f.src = '${new URL(h.site.page(`${EDITOR}<img src=/hang>`)).pathname}'; })`)}`,
        steps(when('f.contentDocument?.images.length'), (page) => cdp(page, 'Page.stopLoading'), typeInFrame),
      ],
      [
        'a step behind a button in another language',
        '<input id=i><button onclick="i.value = ``">次へ</button>',
        steps(type(SENTENCE), click('button')),
      ],
      [
        'a step that leads to one with only buttons',
        '<div id=s><input><button onclick="s.innerHTML = `<button>Ja</button>`">Weiter</button></div>',
        steps(type(SENTENCE), click('button')),
      ],
      [
        'a message that only the page took',
        '<input onkeydown="if (event.key === `Enter`) { o.append(value); value = `` }"><p id=o>',
        steps(type(SENTENCE), press('Enter')),
      ],
      [
        'a message whose sending failed',
        `<input id=i><button onclick="send('/fail', i.value); i.value = ''">➤</button>${script()}`,
        steps(type('hello'), click('button'), sent('hello')),
      ],
      [
        'a field whose neighbour was sent',
        `<div id=s><textarea></textarea><input id=i><button onclick="send('/ok', i.value).then(() => s.remove())">OK</button></div>${script()}`,
        steps(type(SENTENCE), fill('#i', 'Ghent'), click('button'), when('!window.s')),
      ],
      [
        'text typed after a save',
        `<textarea id=t></textarea><button onclick="send('/ok', t.value, 'PUT')">💾</button>${script()}`,
        steps(type('first'), click('button'), sent('first'), fill('#t', ' more')),
      ],
      [
        'a live preview',
        `<textarea oninput="later(() => send('/ok', value).then(() => o.textContent = value))"></textarea><p id=o>${script()}`,
        steps(type('my post'), when('o.textContent === "my post"')),
      ],
      [
        'a check while a button waits',
        `<textarea oninput="later(() => send('/ok', value))"></textarea><button>Senden</button>${script()}`,
        steps(type('my post'), sent('my post')),
      ],
      [
        'a form that the server refused with a good status',
        `<form onsubmit="send('/ok', i.value).then(() => o.append('Schon vergeben')); return false"><input id=i><button>OK</button></form><p id=o class=form-error></p>${script()}`,
        steps(type('ada'), click('button'), when('o.textContent')),
      ],
      [
        'a message beside a counter',
        '<input oninput="o.textContent = 99 - value.length + ` übrig`"><p id=o>99 übrig',
        type('hello'),
      ],
      [
        'a composer that was folded away',
        '<div id=s><textarea></textarea><button onclick="s.hidden = true">–</button></div>',
        steps(type(SENTENCE), click('button')),
      ],
      [
        'a date that a picker filled in',
        '<form><input id=i readonly><button type=button id=b onclick="i.value = `2031-05-04`">4</button><button>OK</button></form>',
        click('#b'),
      ],
      [
        'a rating held in a hidden field',
        '<form method=post><input type=hidden id=i><b onclick="i.value = 4">★</b><button>OK</button></form>',
        click('b'),
      ],
      [
        'a choice in a form that loads its dependants',
        `<form><select name=land onchange="send('/ok?land=' + value, undefined, 'GET')"><option>at<option>ch</select><button>OK</button></form>${script()}`,
        steps(nextOption('select'), when('"sent" in window')),
      ],
      ['a streaming answer', button(`(await fetch('/stream', { method: 'POST', body: 'go' })).text()`), run, 'upload'],
      ['a download that the page assembles', button(`(await fetch('/stream')).blob()`), run, 'download'],
      [
        'a request through a saved reference',
        button(`await (await saved('/stream')).body.getReader().read()`, 'const saved = fetch'),
        run,
        'download',
      ],
      [
        'a request from a worker',
        button(
          `${worker(`fetch(origin + '/stream', { method: 'POST', body: new Blob(['x']) }).then(postMessage.bind(self, 1, []))`)}; await new Promise((resolve) => { w.onmessage = resolve; })`,
        ),
        run,
        'upload',
      ],
      [
        'a request begun while the worker sleeps',
        button(`await fetch('/stream')`),
        async (page, h) => steps(() => h.stopWorker(), run)(page),
        'download',
      ],
      ['a recording that went nowhere', button(RECORD), run, 'recording'],
      ['a job under a wake lock', button(`window.lock = await navigator.wakeLock.request('screen')`), run, 'wake-lock'],
      [
        'media playing through silence',
        (h) =>
          `<audio id=a src="${h.site.file('/silence.wav', 'audio/wav', silentWav(600))}"></audio>${button('await a.play()')}`,
        steps(run, when('a.currentTime > 0')),
        'playing-media',
      ],
      [
        'a draft in a page that redefines built-ins',
        '<script>var JSON = {}, Event = 0, CustomEvent = 0, performance = {}, Map = 0, Proxy = 0, Reflect = 0</script><input>',
        async (page) => {
          await page.mouse.click(30, 20);
          await page.keyboard.type('draft');
        },
      ],
    ],
    { args },
  ));

describe('freed', () =>
  testFreed(
    [
      [
        'a sort order in the address',
        '<select onchange="history.replaceState(0, ``, `?by=` + value)"><option>price<option>name</select>',
        nextOption('select'),
      ],
      ['a wake lock that was released', button(`await (await navigator.wakeLock.request('screen')).release()`), run],
      [
        'a long poll that the page began by itself',
        `<p>Feed${script(`fetch('/hang')`)}`,
        steps(when('performance.now() > 2500'), click('p')),
      ],
    ],
    { args },
  ));

describe('in doubt', () =>
  testInDoubt(
    [
      [
        'a sort order that rearranges a list',
        '<select onchange="l.append(...[...l.children].reverse())"><option>up<option>down</select><button>▦</button><ul id=l><li>a<li>b<li>c</ul>',
        nextOption('select'),
        'counted',
      ],
      ['a theme switch', '<input type=checkbox onchange="localStorage.dark = checked">', click('input'), 'counted'],
      [
        'a menu that a hidden checkbox opens',
        '<input type=checkbox id=c hidden><label for=c>☰</label>',
        click('label'),
        'counted',
      ],
      [
        'rows that were ticked',
        `<form method=post><table>${'<tr><td><input type=checkbox name="ids[]"><td>Row'.repeat(3)}</table><button>Löschen</button></form>`,
        click('input'),
        'unproven',
      ],
      [
        'a dialog that was cancelled in another language',
        '<dialog id=d open><input><input><button onclick="d.close()">取消</button></dialog>',
        steps(fill('input', 'name'), click('button')),
        'dismissed',
      ],
      [
        'a dialog that was closed with Escape',
        '<dialog id=d><textarea></textarea></dialog><script>d.showModal()</script>',
        steps(fill('textarea', 'note'), press('Escape')),
        'dismissed',
      ],
      [
        'a look-up with no label',
        `<input oninput="send('/ok?t=' + value, undefined, 'GET').then(() => { o.innerHTML = '<li>a<li>b<li>c'; window.sent = value; })"><ul id=o></ul>${script()}`,
        steps(type('pears'), sent('pears')),
        'unproven',
      ],
      [
        'a form that was saved and stays filled in',
        `<form onsubmit="send('/ok', new FormData(this)); return false"><input name=a><input type=checkbox name=b><button>OK</button></form>${script()}`,
        steps(type('Ada'), click('[name=b]'), click('button'), sent('FormData')),
        'maybe-saved',
      ],
      [
        'a model editor that was saved',
        `<textarea style="opacity:0" oninput="o.append(value); value = ''"></textarea><p id=o></p><button onclick="send('/ok', o.textContent, 'PUT')">💾</button>${script()}`,
        steps(type('let total'), click('button'), sent('total')),
        'maybe-saved',
      ],
      [
        'a message sent over a WebSocket',
        `<input onkeydown="if (event.key === 'Enter') { socket.send(JSON.stringify([value])); value = '' }">${script('socket = new WebSocket("/")')}`,
        steps(when('socket.readyState === 1'), type('hello'), press('Enter')),
        'maybe-saved',
      ],
      [
        'a form posted into a hidden frame',
        '<form method=post action=/ok target=h><input name=a><button>OK</button></form><iframe hidden name=h onload="window.loads = (window.loads ?? 0) + 1"></iframe>',
        steps(fill('input', 'Ada'), click('button'), when('loads > 1')),
        'maybe-saved',
      ],
      [
        'a login in two steps',
        `<div id=s><input id=i><button onclick="user = i.value; s.innerHTML = step">→</button></div>${script(`step = '<input id=p type=password><button onclick="logIn()">→</button>'; logIn = () => send('/ok', user + ' ' + p.value).then(() => s.remove())`)}`,
        steps(type('ada'), click('button'), fill('#p', 'secret'), click('button'), when('!window.s')),
        'maybe-saved',
      ],
      ['a recording that was uploaded', button(`${RECORD}; await send('/ok', take)`), run, 'maybe-saved'],
    ],
    { args },
  ));
