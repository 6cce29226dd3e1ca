import { describe, expect, test } from 'vitest';
import { readTraceDumps } from '../../src/memory/trace-reader';
import { useHeadroom } from '../support/fixture.js';
import { minify } from '../support/minified.js';
import { until } from '../support/until.js';
import { press, shows, violations } from '../support/views.js';

const everyTick = (code, setUp = '') => `<div id=r></div><script>const kept = []; let n = 0; ${setUp}
  setInterval(() => { n++; ${code} }, 100)</script>`;

describe('with the debugger', () => {
  let h;
  useHeadroom({ build: 'unmeasured' }, (started) => {
    h = started;
  });
  const tabIdOf = async (url) => (await h.tab(url)).id;
  /** Headroom can take its debugger off a tab only if it is on it. */
  const isAttached = (tabId) =>
    h.chrome('debugger.detach', { tabId }).then(
      () => true,
      () => false,
    );

  async function investigate(html, seconds = 4) {
    const url = h.site.page(html);
    const page = await h.visit(url);
    const tabId = await tabIdOf(url);
    const { growing } = await h.call('profiles.investigate', tabId, { seconds });
    expect(await isAttached(tabId)).toBe(false);
    return { growing, page };
  }

  test('each kind of leak is named, in the page, its frames and its workers', async () => {
    const worker = h.site.file(
      '/hoard.js',
      'text/javascript',
      'kept = []; setInterval(() => kept.push(new Float64Array(5e4)), 100)',
    );
    const frame = h.site.page(everyTick('kept.push(new Advert(), new Advert())', 'class Advert {}'));
    const { growing } = await investigate(
      `<iframe src="${frame}"></iframe>${everyTick(
        `for (let i = 0; i < 20; i++) kept.push({ id: i, tags: 0 });
        kept.push(new Order(), new Uint8Array(5e4)); addEventListener('resize', () => n);
        r.innerHTML = '<ul class=list><li>a<li>b</ul>'; kept.push(r.firstChild.firstChild)`,
        `class Order {}; w = new Worker('${worker}');`,
      )}`,
    );
    const named = growing.map(({ kind, name }) => `${kind} ${name.replace(/.*\//, '')}`);
    expect(named.slice(0, 3)).toEqual(['worker hoard.js', 'object ArrayBuffer', 'object {id, tags}']);
    expect(named).toEqual(
      expect.arrayContaining(['object Order', 'object Advert', 'detached ul.list', 'listener resize']),
    );
    expect(growing.find(({ kind }) => kind === 'listener').where).toMatch(/localhost:\d+\/p\d+:3:\d+$/);
  });

  test('names and places come from the map that a script names', async () => {
    const { code, map } = minify(`class Invoice { constructor() { this.total = 0; } }
      const kept = [];
      setInterval(() => { kept.push(new Invoice(), new Invoice()); addEventListener('resize', () => kept); }, 100);`);
    h.site.file('/shop.js.map', 'application/json', map);
    const script = h.site.file('/shop.js', 'text/javascript', `${code}//# sourceMappingURL=shop.js.map`);
    const { growing } = await investigate(`<script src="${script}"></script>`);
    expect(growing.map(({ name, where }) => `${name} ${where.replace(/.*\/src\/|:\d+$/g, '')}`)).toEqual(
      expect.arrayContaining(['Invoice shop.js:1', 'resize shop.js:3']),
    );
  });

  test('garbage is not growth, no getter runs, and nothing is held alive', async () => {
    const { growing, page } = await investigate(
      everyTick(
        `kept[n % 3] = Array.from({ length: 3000 }, (_, id) => ({ id, get trap() { window.ran = true; } }));
        r.innerHTML = '<p onclick=n>row</p>'.repeat(100); r.firstChild.onclick;
        registry.register(kept[n % 3][0], n)`,
        'collected = 0; registry = new FinalizationRegistry(() => collected++);',
      ),
    );
    expect(growing).toEqual([]);
    const made = await page.evaluate('n');
    await (await page.createCDPSession()).send('HeapProfiler.collectGarbage');
    await page.waitForFunction(`collected >= ${made - 3}`);
    expect(await page.evaluate('window.ran')).toBeUndefined();
  });

  test('the view shows what grows until it is stopped, and the tab is kept meanwhile', async () => {
    const url = await h.open(
      h.site.page(
        `<title>Shop</title>${everyTick('for (let i = 0; i < 9; i++) kept.push(new Order())', 'class Order {}')}`,
      ),
    );
    const view = await h.view('dashboard.html#investigate');
    await press(view, 'Start');
    await shows(view, 'Order', '.growing');
    expect(await h.reasons(url)).toEqual(['investigated']);
    expect((await h.send('profiles.investigate', await tabIdOf(url))).error.message).toContain('still running');
    expect(await violations(view)).toEqual([]);
    await press(view, 'Stop');
    await shows(view, 'Start');
    expect(await isAttached(await tabIdOf(url))).toBe(false);
  });

  test('the debugger goes with a worker that is stopped, and closing the tab ends it', async () => {
    const start = async (url) => {
      await h.control.evaluate(
        (id) =>
          void chrome.runtime.sendMessage({ service: 'profiles', method: 'investigate', args: [id] }).catch(() => {}),
        await tabIdOf(url),
      );
      await until(
        async () =>
          (await h.call('profiles.investigation'))?.isRunning && (await h.reasons(url)).includes('investigated'),
      );
    };
    const url = await h.open();
    await start(url);
    await h.stopWorker();
    await expect.poll(() => h.reasons(url)).toEqual([]);
    expect(await isAttached(await tabIdOf(url))).toBe(false);

    await start(url);
    await h.chrome('tabs.remove', await tabIdOf(url));
    await expect
      .poll(() => h.call('profiles.investigation'))
      .toMatchObject({ isRunning: false, problem: { key: 'error_investigate_detached' } });
  });

  test('it says what is in the way', async () => {
    const [held, gone] = [await h.open(), await h.open()];
    await h.chrome('debugger.attach', { tabId: await tabIdOf(held) }, '1.3');
    await h.call('tabs.discard', await tabIdOf(gone));
    const errorFor = async (url, seconds = 1) =>
      (await h.send('profiles.investigate', await tabIdOf(url), { seconds })).error;
    expect(await errorFor(held)).toMatchObject({
      code: 'refused',
      message: expect.stringContaining('another debugger'),
    });
    expect((await errorFor(gone)).message).toContain('loaded and not frozen');
    expect((await errorFor(held, -1)).message).toContain('from 1 to 3600');
  });
});

describe('in the store package', () => {
  let h;
  useHeadroom({}, (started) => {
    h = started;
  });

  test('investigating points to the recorder', async () => {
    const reply = await h.send('profiles.investigate', (await h.tab(await h.open())).id, { seconds: 1 });
    expect(reply.error).toMatchObject({ code: 'unavailable', message: expect.stringContaining('headroom record') });
    await shows(await h.view('dashboard.html#investigate'), 'headroom record URL');
  });

  test('an exported trace holds the recorded series and a fresh dump', async () => {
    await h.open();
    for (let i = 0; i < 2; i++) await h.call('profiles.take');
    const dumps = readTraceDumps((await h.call('profiles.exportTrace')).traceEvents);
    expect(dumps.map((dump) => dump.read().processes.size > 0)).toEqual([true, true, true]);
  });
});
