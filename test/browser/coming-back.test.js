import { describe, expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { silentWav } from '../support/media.js';
import { until } from '../support/until.js';

const PLACE = 5600;
const TALL = '<div style="height:20000px">Text</div>';
const PANE = '<div id="pane" style="position:fixed;inset:0;overflow:auto"></div>';
/** A page's content is held back until the test calls `fill()`. */
const filledLater = (html, target = 'document.body') =>
  `<body>${html}<script>fill = () => ${target}.insertAdjacentHTML('beforeend', '${TALL}')</script>`;
const FEED = `<body><script>
  fill = () => {};
  const more = () => document.body.insertAdjacentHTML('beforeend', '<div style="height:1200px">Posts</div>');
  more();
  onscroll = () => scrollY + innerHeight > document.body.scrollHeight - 200 && setTimeout(more, 20);
</script>`;

const SIGN_IN = '<title>Sign in</title><form method=post action=/signed-in><input type=password></form>';

let h;
useHeadroom({}, (started) => {
  h = started;
});

async function readDown(url, top, first) {
  const page = await h.visit(url);
  await first?.(page);
  await page.evaluate('fill()');
  await page.mouse.move(200, 200);
  await until(async () => {
    const at = await page.evaluate(top);
    if (at < PLACE) await page.mouse.wheel({ deltaY: 700 });
    return at >= PLACE;
  });
  await h.hideTabs();
  return page.evaluate(top);
}

async function discardAndReturn(url) {
  await h.call('tabs.discard', (await h.tab(url)).id, { force: true });
  await h.discarded(url);
  await h.stopWorker();
  await h.activate(url);
  await h.loaded(url);
  await h.call('tabs.list');
  return h.targets.attach(url);
}

/** Resolves once the page's timers have run for longer than several attempts to restore take. */
const afterAttempts = (page) => page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 600)));

test.each([
  ['a page whose content arrives late', filledLater(''), 'scrollY'],
  ['an inner pane', filledLater(PANE, 'pane'), 'pane.scrollTop'],
  ['an endless feed', FEED, 'scrollY'],
])('%s comes back where it was left', async (_, html, top) => {
  const url = h.site.page(html);
  const left = await readDown(url, top);
  const page = await discardAndReturn(url);
  await page.evaluate('fill()');
  await expect.poll(() => page.evaluate(top)).toBeCloseTo(left, -1);
});

test.each([
  ['a broken connection', (response) => response.destroy()],
  ["the server's error page", (response) => response.writeHead(502).end('Bad gateway')],
])('the place outlasts %s', async (_, fail) => {
  let isDown = false;
  const html = `<!doctype html>${filledLater(PANE, 'pane')}`;
  const url = h.site.page((_, response) =>
    isDown ? fail(response) : response.setHeader('cache-control', 'no-store').end(html),
  );
  const left = await readDown(url, 'pane.scrollTop');
  isDown = true;
  const page = await discardAndReturn(url);
  isDown = false;
  await page.reload();
  await page.evaluate('fill()');
  await expect.poll(() => page.evaluate('pane.scrollTop')).toBeCloseTo(left, -1);
});

test.each([
  ['another address', (response) => response.writeHead(302, { location: '/sign-in' }).end()],
  ['the same address', (response) => response.end(SIGN_IN)],
])('the place outlasts a sign-in at %s', async (_, askToSignIn) => {
  let isSignedIn = true;
  const html = `<!doctype html>${filledLater(PANE, 'pane')}`;
  const url = h.site.page((_, response) => {
    response.setHeader('cache-control', 'no-store');
    return isSignedIn ? response.end(html) : askToSignIn(response);
  });
  h.site.page(SIGN_IN, { path: '/sign-in' });
  h.site.page((_, response) => response.writeHead(303, { location: url }).end(), { path: '/signed-in' });
  const left = await readDown(url, 'pane.scrollTop');
  isSignedIn = false;
  await h.call('tabs.discard', (await h.tab(url)).id);
  await h.activate(url);
  const page = await h.targets.attach(
    (await until(async () => (await h.chrome('tabs.query', { title: 'Sign in' }))[0])).url,
  );
  await page.type('input', 'plum');
  isSignedIn = true;
  await Promise.all([page.waitForNavigation(), page.keyboard.press('Enter')]);
  await page.evaluate('fill()');
  await expect.poll(() => page.evaluate('pane.scrollTop')).toBeCloseTo(left, -1);
});

test('a link that was discarded unseen opens at its anchor', async () => {
  const url = await h.open(`${h.site.page(`${TALL}<h2 id="été">Summer</h2>${TALL}`)}#%C3%A9t%C3%A9`);
  const page = await discardAndReturn(url);
  await expect.poll(() => page.evaluate('été.getBoundingClientRect().top')).toBeCloseTo(0, -1);
});

test('it is still at its anchor when a slow picture has arrived', async () => {
  let hold;
  let release;
  const picture = h.site.page(async (_, response) => {
    await hold;
    response.setHeader('cache-control', 'no-store').end();
  });
  const url = await h.open(`${h.site.page(`<img src="${picture}">${TALL}<h2 id="end">End</h2>${TALL}`)}#end`);
  await h.call('tabs.discard', (await h.tab(url)).id, { force: true });
  await h.discarded(url);
  hold = new Promise((resolve) => {
    release = resolve;
  });
  await h.activate(url);
  const page = await h.targets.attach(url);
  const top = () => page.evaluate('end.getBoundingClientRect().top');
  await expect.poll(top).toBeCloseTo(0, -1);
  release();
  await h.loaded(url);
  await afterAttempts(page);
  expect(await top()).toBeCloseTo(0, -1);
});

describe('a page that the browser has cached', () => {
  const CACHED = 'private, max-age=0, must-revalidate';
  const STAR = `<button style="position:fixed;z-index:1" onclick="fetch('/star', { method: 'POST' }).then(() => this.append('★'))">☆</button>`;

  /** The page shows how many stars the server has. `hold` keeps its later loads waiting. */
  function serve(body = '') {
    const site = { stars: 0, loads: 0, hold: undefined };
    h.site.page((_, response) => response.end(`${++site.stars}`), { path: '/star' });
    site.url = h.site.page(async (_, response) => {
      site.loads++;
      await site.hold;
      response.setHeader('cache-control', CACHED).end(`<!doctype html><title>${site.stars}</title>${body}${STAR}`);
    });
    return site;
  }

  async function star(page) {
    await page.click('button');
    await page.waitForFunction('document.body.textContent.includes("★")');
  }

  const titleOf = async (url) => (await h.tab(url)).title;

  test.each(['Headroom', 'another program'])(
    'comes back fresh and in its place if it wrote, and %s discarded it',
    async (who) => {
      const site = serve(filledLater(PANE, 'pane'));
      const left = await readDown(site.url, 'pane.scrollTop', star);
      await expect.poll(() => h.row(site.url)).toMatchObject({ stake: 1 });
      if (who !== 'Headroom')
        await h.stopWorker().then(async () => h.chrome('tabs.discard', (await h.tab(site.url)).id));
      const page = await discardAndReturn(site.url);
      await expect.poll(() => titleOf(site.url)).toBe('1');
      await page.waitForFunction('window.fill');
      await page.evaluate('fill()');
      await expect.poll(() => page.evaluate('pane.scrollTop')).toBeCloseTo(left, -1);
      expect(site.loads).toBe(2);
    },
  );

  test('makes no request if it was only read', async () => {
    const site = serve('<p>Text');
    await (await h.visit(site.url)).click('p');
    await h.hideTabs();
    await afterAttempts(await discardAndReturn(site.url));
    expect(site.loads).toBe(1);
  });

  test('keeps a draft that the browser has put back', async () => {
    const site = serve('<textarea></textarea>');
    const before = await h.visit(site.url);
    await star(before);
    await before.type('textarea', 'draft');
    // This makes the browser note the fields now, and not some seconds later.
    await before.evaluate('history.replaceState(1, "")');
    await h.hideTabs();
    const page = await discardAndReturn(site.url);
    await afterAttempts(page);
    expect([site.loads, await page.$eval('textarea', ({ value }) => value)]).toEqual([1, 'draft']);
  });

  test.each([
    ['the page', '<textarea style="position:fixed;top:50px"></textarea>', 'document'],
    [
      'a frame',
      '<iframe style="position:fixed;top:40px" srcdoc="<textarea></textarea>"></iframe>',
      'frames[0].document',
    ],
  ])('is not reloaded under what the user types in %s while the server is slow', async (_, field, root) => {
    const site = serve(field);
    await star(await h.visit(site.url));
    await h.hideTabs();
    await expect.poll(() => h.row(site.url)).toMatchObject({ stake: 1 });
    let answer;
    site.hold = new Promise((resolve) => {
      answer = resolve;
    });
    await h.call('tabs.discard', (await h.tab(site.url)).id, { force: true });
    await h.activate(site.url);
    await until(() => site.loads === 2);
    // Puppeteer would wait for the navigation to end.
    const input = await h.targets.sessionAt(site.url);
    // The browser drops input until the page has been drawn.
    await until(async () => {
      for (const type of ['mousePressed', 'mouseReleased'])
        await input.send('Input.dispatchMouseEvent', { type, x: 30, y: 60, button: 'left', clickCount: 1 });
      return (await h.tab(site.url)).status === 'complete';
    });
    await input.send('Input.insertText', { text: 'draft' });
    answer();
    const page = await h.targets.attach(site.url);
    await afterAttempts(page);
    expect([await titleOf(site.url), await page.evaluate(`${root}.querySelector('textarea').value`)]).toEqual([
      '0',
      'draft',
    ]);
  });
});

test('a brief visit to a discarded tab is not counted, and leaves it its place', async () => {
  const url = h.site.page(filledLater(PANE, 'pane'));
  const left = await readDown(url, 'pane.scrollTop');
  await h.call('tabs.discard', (await h.tab(url)).id);
  const { revisits, tabId } = await h.row(url);
  await h.control.evaluate(
    async (ids) => {
      for (const id of ids) await chrome.tabs.update(id, { active: true });
    },
    [tabId, h.controlTab.id],
  );
  await h.loaded(url);
  const page = await discardAndReturn(url);
  await expect.poll(() => h.row(url)).toMatchObject({ revisits: revisits + 1 });
  await page.evaluate('fill()');
  await expect.poll(() => page.evaluate('pane.scrollTop')).toBeCloseTo(left, -1);
});

test('it gives way to the first input', async () => {
  const url = h.site.page(filledLater(PANE, 'pane'));
  await readDown(url, 'pane.scrollTop');
  const page = await discardAndReturn(url);
  await page.mouse.click(200, 200);
  await page.evaluate('fill()');
  await afterAttempts(page);
  expect(await page.evaluate('pane.scrollTop')).toBe(0);
});

test.each([
  ['has placed itself', 'fill(); pane.scrollTop = 900', 900],
  ['has moved to another address', 'history.pushState(null, "", "/elsewhere"); fill()', 0],
])('a page that %s is left alone', async (_, script, expected) => {
  const url = h.site.page(filledLater(PANE, 'pane'));
  await readDown(url, 'pane.scrollTop');
  const page = await discardAndReturn(url);
  await page.evaluate(script);
  await afterAttempts(page);
  expect(await page.evaluate('pane.scrollTop')).toBe(expected);
});

test('media comes back at its position and speed, and does not start to play', async () => {
  const source = `URL.createObjectURL(await (await fetch('${h.site.file('/talk.wav', 'audio/wav', silentWav(120))}')).blob())`;
  const url = h.site.page(`<audio controls></audio>
      <button onclick="Object.assign(player, { currentTime: 75, playbackRate: 1.5 })">Skip</button>
      <script type="module">window.player = document.querySelector('audio'); player.src = ${source}</script>`);
  const before = await h.visit(url);
  await before.waitForFunction('player.readyState > 0');
  await before.click('button');
  await h.hideTabs();
  const page = await discardAndReturn(url);
  await expect
    .poll(() => page.evaluate('[player.currentTime, player.playbackRate, player.paused]'))
    .toEqual([75, 1.5, true]);
});

test('a page that starts a download by itself is kept from the timer, and one the user asked for is not', async () => {
  await h.targets.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: h.folder });
  let downloads = 0;
  const attachment = (_, response) => {
    downloads++;
    response.setHeader('content-disposition', 'attachment').end('data');
  };
  h.site.page(attachment, { path: '/file' });
  const starters = [
    '<meta http-equiv="refresh" content="0;url=/file">',
    '<script>onload = () => { location = "/file" }</script>',
    '<iframe src="/file"></iframe>',
    '<a href="/file" download></a><script>onload = () => document.querySelector("a").click()</script>',
  ].map((html) => h.site.page(html));
  for (const url of starters) await h.open(url);
  const asked = h.site.page('<a href="/file">Get it</a>');
  await (await h.visit(asked)).click('a');
  await until(() => downloads === starters.length + 1);
  await h.hideTabs();
  for (const url of starters) await expect.poll(() => h.reasons(url)).toContain('starts-download');
  await h.stopWorker();
  await h.runTimer();
  for (const url of starters) expect(await h.isDiscarded(url)).toBe(false);
  expect(await h.reasons(asked)).not.toContain('starts-download');
});
