import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { minify } from '../support/minified.js';
import { CALL_STEP, recordAsJson } from '../support/record.js';
import { startSite } from '../support/site.js';

let site;
beforeAll(async () => {
  site = await startSite();
});
afterAll(() => site.close());

async function record(url, flags, files = { 'steps.mjs': CALL_STEP }) {
  const result = await recordAsJson(url, ['--warm-up', '0', ...flags], files);
  return { ...result, leaks: result.report.leaks };
}

const linesOf = (leaks) =>
  leaks.map(({ kind, name, where, perRepeat }) => `${where.replace(/.*\//, '')} ${kind} ${name} +${perRepeat}`).sort();

test('each kind of leak is named with its line, through a map that the page may not fetch', async () => {
  const { code, map } = minify(`class Invoice { constructor() { this.lines = new Array(99).fill(0); } print() {} }
    const [invoices, byName, panels, totals] = [[], new Map(), [], new Array(20).fill(0)];
    let latest = null;
    function step() {
      invoices.push(new Invoice(), new Invoice());
      byName.set('name' + Math.random(), { paid: true });
      addEventListener('beforeprint', Invoice.prototype.print.bind(new Invoice()));
      setInterval(function poll() {}, 1e6);
      new MutationObserver(function onChange() {}).observe(document.body, { attributes: true });
      panels.push(Object.assign(document.createElement('div'), { className: 'panel', innerHTML: '<p>a<p>b' }));
      document.body.append(Object.assign(document.createElement('aside'), { innerHTML: '<b>Saved</b>' }));
      totals.push(...new Array(50).keys());
      latest = { before: latest };
      matchMedia('(min-width: 1px)').addEventListener('change', function onWidth() {});
    }
    self.step = step;`);
  site.file('/shop.js', 'text/javascript', `${code}//# sourceMappingURL=shop.js.map`);
  site.file('/shop.js.map', 'application/json', map);
  const url = site.page(
    `<meta http-equiv="Content-Security-Policy" content="connect-src 'none'"><body><script src="/shop.js"></script>`,
  );
  const { status, leaks, stderr, run, path } = await record(url, ['--repeat', '5', '--fail-on-leak'], {
    'steps.mjs': CALL_STEP,
    'shop.js.map': map,
  });
  expect(linesOf(leaks), stderr).toEqual([
    // No hook sees a variable being assigned, and the line of a class or a function near it would be a guess.
    ' object Object in before +1',
    'shop.js:1 listener beforeprint on window +1',
    'shop.js:10 detached <div.panel> in panels +1',
    'shop.js:11 object <aside> in <body> +1',
    'shop.js:12 collection totals (Array) +50',
    'shop.js:14 listener change on MediaQueryList +1',
    'shop.js:5 collection invoices (Array of Invoice) +2',
    'shop.js:6 collection byName (Map of Object) +1',
    'shop.js:8 timer setInterval or setTimeout +1',
    'shop.js:9 observer MutationObserver +1',
  ]);
  expect([status, readdirSync(path('out'))]).toEqual([
    2,
    expect.arrayContaining(['first.heapsnapshot', 'last.heapsnapshot']),
  ]);

  const { stdout } = await run(
    'report',
    'out/last.heapsnapshot',
    '--path',
    'V8EventListener',
    '--symbols',
    'shop.js.map',
  );
  expect(stdout).toMatch(/EventListener (beforeprint|change) @\d+ {2}src\/shop\.js:1/);
});

test("caches, warm-up, timeouts, typing and a script's handles are no leaks", async () => {
  const url = site.page(`<input><main></main><script>
    const [recent, lazy, byKey] = [[], [], {}];
    let n = 0;
    function step() {
      n++;
      recent.push(new Array(1000).fill(n));
      if (recent.length > 8) recent.shift();
      if (n === 3) lazy.push(...Array.from({ length: 5000 }, () => ({})));
      byKey['key' + n] = {};
      delete byKey['key' + (n - 2)];
      setTimeout(() => {}, 3000);
      document.querySelector('main').innerHTML = '<section>' + '<p><b>row</b> text'.repeat(2000) + '</section>';
      document.querySelector('section').addEventListener('click', () => {});
    }</script>`);
  const steps = `import type { Page } from 'puppeteer-core';
    export const createTests = () => [{ description: 'Rows', data: { selector: 'section' } }];
    export async function iteration(page: Page, { selector }: { selector: string }) {
      await page.evaluate('step()');
      await page.waitForSelector(selector);
      await page.type('input', 'a');
      await page.keyboard.press('Backspace');
    }
    export const teardown = () => console.error('torn down');`;
  expect(await record(url, ['--fail-on-leak', '--fail-over', '2'], { 'steps.ts': steps })).toMatchObject({
    leaks: [],
    status: 0,
    stderr: expect.stringContaining('torn down'),
  });
});

test('with no script, a leak is found by time, in a local file, and WebAssembly counts', async () => {
  const page = `<script>const feed = []; const memory = new WebAssembly.Memory({ initial: 1 });
    setInterval(() => { feed.push({}); memory.grow(4); }, 50)</script>`;
  const { leaks, status } = await record('./index.html', ['--seconds', '3', '--fail-over', '3'], {
    'index.html': page,
  });
  expect([status, leaks]).toEqual([
    2,
    expect.arrayContaining([
      expect.objectContaining({ name: 'feed (Array of Object)', where: expect.stringMatching(/index\.html:2$/) }),
    ]),
  ]);
});

test('setup may sign in, and a failing step gives its line and repeat', async () => {
  const url = site.page(({ headers }, response) =>
    response.writeHead(headers.authorization ? 200 : 401, { 'www-authenticate': 'Basic' }).end('Hello'),
  );
  const steps = `let count = 0;
    export const setup = (page) => page.authenticate({ username: 'a', password: 'b' });
    export async function iteration(page) {
      if (count++ === 1) await page.click('#missing');
    }`;
  const { status, stderr } = await record(url.replace('http://', ''), [], { 'steps.mjs': steps });
  expect([status, stderr]).toEqual([1, expect.stringContaining('at steps.mjs:4, in repeat 1')]);
});
