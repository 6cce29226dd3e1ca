// What each kind of gesture adds to a tab's stake. What the policies do with a stake has unit tests.
import { describe, expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { clickCorner, reachFrames } from '../support/input.js';
import { silentWav } from '../support/media.js';
import { cdp, click, draw, fill, nextOption, press, steps, times, type, when, withControl } from '../support/steps.js';
import { until } from '../support/until.js';
import { expectFreed, testStakes } from '../support/verdicts.js';

const script = (code) => `<script>${code}</script>`;
const COUNTER = '<button id=b onclick="n.textContent++">+</button><p id=n>0</p>';
const FIVE = times(5, click('#b'));
const TICKER = `<p id=t>0</p>${script('setInterval(() => t.textContent++, 20)')}`;
const ticks = async (page) => when(`t.textContent > ${Number(await page.evaluate('t.textContent')) + 70}`)(page);
const PAN = `<div id=m style="height:200px;user-select:none" onpointermove="if (event.buttons) style.marginLeft = event.x + 'px'"></div>`;
const SVG = '<svg id=s width=300 height=200><rect id=r x=10 y=10 width=60 height=60 /></svg>';
const link = (href) => `<a id=a href="${href}" onclick="history.pushState(0, '', href); return false">Go</a>`;
const player = (h, attributes) =>
  `<audio id=v src="${h.site.file('/silence.wav', 'audio/wav', silentWav(600))}" ${attributes}></audio>`;

const wheel = ({ mouse }) => mouse.wheel({ deltaY: 200 });

async function slip({ mouse }) {
  await mouse.move(30, 30);
  await mouse.down();
  await mouse.move(44, 32);
  await mouse.up();
}

describe('reading', () =>
  testStakes(
    [
      ['keys that do nothing', '<p>The tide is high', steps(type('tide'), press('Backspace', 'Delete', 'Enter'))],
      ['keys that the page takes and ignores', script('onkeydown = () => false'), times(5, press('ArrowUp'))],
      ['a button that does nothing', '<button id=b>Copy</button>', FIVE],
      [
        'presses that change only a frame that cannot be seen',
        '<button id=b onclick="frames[0].document.body.append(1)">Copy</button><iframe hidden srcdoc=""></iframe>',
        FIVE,
      ],
      ['two presses', COUNTER, times(2, click('#b'))],
      ['a click that slips', '<button style="width:99px;height:99px" onclick="this.append(1)"></button>', slip],
      ['a drag that the page ignores', '<div style="height:200px"></div>', draw],
      [
        'a fold',
        '<button id=b onclick="ariaExpanded = n.hidden; n.hidden = !n.hidden">More</button><p id=n>Text',
        FIVE,
      ],
      ['pages in the address', `<button id=b onclick="location.hash = ++n.textContent">›</button><p id=n>1`, FIVE],
      ['presses on a page that changes by itself', `<button id=b>Copy</button>${TICKER}`, steps(FIVE, ticks)],
      [
        'a banner, and then two presses',
        `<dialog open><button id=x onclick="parentNode.remove()">OK</button></dialog>${COUNTER}`,
        steps(click('#x'), times(2, click('#b'))),
      ],
      [
        'a form that was only closed',
        '<form method=post><button type=button id=b onclick="form.hidden = true">×</button><input><button>Join</button></form>',
        click('#b'),
      ],
      [
        "a player's slider",
        (h) => `<input type=range value=0 oninput="v.volume = value / 100">${player(h, 'preload=auto')}`,
        steps(when('v.readyState > 0'), click('input'), when('v.volume < 1')),
      ],
      [
        'media that played unheard by itself, and was paused',
        (h) =>
          `${player(h, 'muted controls').replaceAll('audio ', 'video autoplay ').replace('/audio', '/video')}<button id=b onclick="v.pause()">×</button>`,
        steps(when('v.currentTime > 0'), click('#b')),
      ],
      [
        'a drag that left a drawing as it was',
        SVG + script("s.onpointerdown = s.onpointerup = ({ buttons }) => r.setAttribute('x', buttons ? 20 : 10)"),
        draw,
      ],
      [
        'keys that the address follows late',
        `<p id=n>0</p>${script('onkeyup = () => { if (++n.textContent === 5) setTimeout(() => { location.hash = 5; }); }')}`,
        steps(times(5, press('ArrowRight')), when('location.hash')),
      ],
      [
        'a choice that the address carries by an id',
        `<input type=checkbox onchange="location.hash = 'f=4471'">`,
        click('input'),
      ],
      ['changes in a view that a link has left', COUNTER + link('?inbox'), steps(FIVE, click('#a'))],
      [
        'a filter that the address carries inside JSON',
        `<input oninput="history.replaceState(0, '', '?f=' + encodeURIComponent(JSON.stringify({ q: [value] })))">`,
        type('tide, "high"'),
      ],
      [
        'a word in a find bar',
        `<textarea id=f hidden></textarea>${script("onkeydown = ({ key, ctrlKey }) => { if (!ctrlKey || key !== 'f') return; f.hidden = false; f.focus(); return false; }")}`,
        steps(withControl('f'), (page) => page.keyboard.type('tide')),
      ],
      [
        'messages that were each sent by a button',
        `<input id=i><button id=b onclick="fetch('/ok', { method: 'POST' }).then(() => { o.append(i.value); i.value = ''; })">➤</button><p id=o>`,
        times(4, steps(fill('#i', 'hi'), click('#b'), when('!i.value'))),
      ],
    ].map((row) => [...row, 0]),
  ));

describe('counted', () =>
  testStakes([
    ['five presses', COUNTER, FIVE, 3],
    ['twenty presses', COUNTER, times(20, click('#b')), 12],
    ['presses on a page that also changes by itself', COUNTER + TICKER, steps(FIVE, ticks), 3],
    ['presses, and a link to a place in the page', `${COUNTER}<a href="#n">Rules</a>`, steps(FIVE, click('a')), 3],
    [
      'arrows that the page answers a frame later',
      `<p id=n>0</p>${script('onkeydown = () => { requestAnimationFrame(() => n.textContent++); }')}`,
      steps(...[1, 2, 3, 4].map((count) => steps(press('ArrowLeft'), when(`n.textContent == ${count}`)))),
      2,
    ],
    ['keys in a game on a canvas', '<canvas></canvas>', times(4, press('ArrowLeft')), 2],
    [
      'a toolbar that changes a frame',
      '<button id=b onclick="frames[0].document.body.append(1)">+</button><iframe srcdoc=""></iframe>',
      FIVE,
      3,
    ],
    [
      'a toolbar that changes a frame which an earlier press brought up',
      '<button id=a onclick="f.hidden = false">Edit</button><button id=b onclick="frames[0].document.body.append(1)">+</button><iframe id=f hidden srcdoc=""></iframe>',
      steps(click('#a'), FIVE),
      4,
    ],
    [
      'keys in a game that a press brought up',
      '<button id=b onclick="this.replaceWith(document.createElement(`canvas`))">Play</button>',
      steps(click('#b'), times(4, press('ArrowLeft'))),
      3,
    ],
    [
      'a toolbar that changes a closed shadow tree',
      `<button id=b onclick="root.append(1)">+</button><x-board id=x></x-board>${script("root = x.attachShadow({ mode: 'closed' })")}`,
      FIVE,
      3,
    ],
    [
      'presses that change a huge page',
      `<button id=b onclick="for (const p of o.children) p.className += 'x'">+</button><div id=o hidden>${'<p>'.repeat(20_000)}</div>`,
      FIVE,
      3,
    ],
    [
      'presses in a frame, of which the first comes before its agent',
      (h) =>
        `<iframe style="position:fixed;inset:0;border:0" src="${h.site.page('<h1 style="margin:0" onclick="this.append(1)">Board')}"></iframe>`,
      async (page, h) => {
        await clickCorner(page);
        await until(async () => (await h.row(page.url())).rule === 'only-read');
        await times(3, clickCorner)(page);
      },
      2,
    ],
    [
      'presses that the site heard',
      `<button id=b onclick="n.textContent++; fetch('/ok', { method: 'POST' })">★</button><p id=n>0</p>`,
      times(8, click('#b')),
      2,
    ],
    [
      'messages that were read in a pane',
      `<button id=b onclick="f.src = '/ok?' + ++n.textContent">Next</button><p id=n>0</p><iframe id=f onload="loaded = n.textContent"></iframe>`,
      times(8, steps(click('#b'), when('loaded === n.textContent'))),
      2,
    ],
    [
      'presses that the user scrolls on from',
      `<button id=b style="position:fixed;right:0" onclick="self.onscroll = () => { self.onscroll = null; n.textContent++; }">More</button><p id=n style="height:9000px">0</p>`,
      steps(...[1, 2, 3, 4].map((count) => steps(click('#b'), wheel, when(`n.textContent == ${count}`)))),
      2,
    ],
    [
      'a choice beside a looping video',
      (h) =>
        `<input type=checkbox onchange="v.currentTime = 0">${player(h, 'muted loop autoplay').replaceAll('audio ', 'video ').replace('/audio', '/video')}`,
      steps(when('v.currentTime > 0'), click('input')),
      1,
    ],
    ['a full stake, and then a link', `<canvas></canvas>${link('?preview')}`, steps(times(12, draw), click('#a')), 12],
    ['a pan', PAN, draw, 1],
    ['three strokes', '<canvas></canvas>', times(3, draw), 3],
    [
      'a press on a layer above a canvas',
      '<canvas></canvas><div style="position:fixed;inset:0"></div>',
      (page) => page.mouse.click(50, 50),
      1,
    ],
    ['a shape that was dragged', SVG + script("s.onpointerup = () => r.setAttribute('x', 70)"), draw, 1],
    [
      'a drag in a frame',
      (h) => `<iframe style="position:fixed;inset:0;border:0" src="${h.site.page(PAN)}"></iframe>`,
      draw,
      1,
    ],
    [
      'a drag in a frame whose agent sees only its end',
      (h) => `<iframe style="position:fixed;inset:0;border:0" src="${h.site.page('<p>')}"></iframe>`,
      async (page, h) => {
        await reachFrames(page);
        await page.mouse.move(30, 30);
        await page.mouse.down();
        // A listing starts the frame's agent, which then sees no movement.
        await until(async () => (await h.row(page.url())).rule === 'only-read');
        await cdp(page, 'Input.dispatchMouseEvent', {
          type: 'mouseReleased',
          x: 90,
          y: 70,
          button: 'left',
          clickCount: 1,
        });
      },
      1,
    ],
    [
      'a page size that brings up a button',
      '<select onchange="o.innerHTML = `<button>Last</button>`"><option>10<option>25</select><p id=o>',
      nextOption('select'),
      1,
    ],
    ['a slider', '<input type=range value=0>', click('input'), 1],
    ['a tick in a form with no button', '<form><input type=checkbox></form>', click('input'), 1],
    [
      'a radio, a switch and an option',
      '<input type=radio name=r checked><input type=radio name=r id=r><div role=switch aria-checked=false onclick="ariaChecked = true">On</div><ul role=listbox onclick="this.remove()"><li role=option>Friday</ul>',
      steps(click('#r'), click('[role=switch]'), click('li')),
      3,
    ],
    ['a stroke in a form that waits', '<form method=post><canvas></canvas><button>Send</button></form>', draw, 12],
  ]));

describe('a stake', () => {
  let h;
  useHeadroom({}, (started) => {
    h = started;
  });

  test('is the same after a worker stop and an update, and sets the wait', async () => {
    const url = h.site.page(`<canvas></canvas>${COUNTER}`);
    await steps(times(2, draw), times(3, click('#b')))(await h.visit(url));
    await h.hideTabs();
    await h.set({ discardAfterMinutes: 1, adaptive: true });
    for (const disturb of [() => undefined, () => h.stopWorker(), () => h.update(), () => h.update()]) {
      await disturb();
      await expect.poll(() => h.row(url)).toMatchObject({ stake: 3, rule: 'counted', keptBecause: ['maybe-unsaved'] });
    }
    const { dueAt, visibilityChangedAt } = await h.row(url);
    expect(Math.round((dueAt - visibilityChangedAt) / 60_000)).toBe(6 * 60);
  });

  test('of a few words is work if they would not be held', async () => {
    const url = h.site.page('<input>');
    await steps(type('two words'), press('Enter'))(await h.visit(url));
    await h.hideTabs();
    await expect.poll(() => h.row(url)).toMatchObject({ stake: 12, rule: 'few-words' });
    await h.set({ keepTypedText: false });
    await expect.poll(() => h.reasons(url)).toEqual(['unsaved-input']);
    await h.set({ keepTypedText: true });
  });

  test('of nothing lets a frozen page and a New Tab page go', async () => {
    const url = h.site.page();
    await steps(click('p'), press('Control'))(await h.visit(url));
    await h.hideTabs();
    await h.freeze(url);
    await h.chrome('tabs.create', { active: false });
    await expectFreed(h, url);
    await until(async () =>
      (await h.chrome('tabs.query', { discarded: true })).some((tab) => tab.url.startsWith('chrome://new')),
    );
  });
});
