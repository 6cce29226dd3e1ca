import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { minify } from '../support/minified.js';
import { CALL_STEP, recordAsJson } from '../support/record.js';
import { startSite } from '../support/site.js';

let site;
beforeAll(async () => {
  site = await startSite();
});
afterAll(() => site.close());

const record = (url, flags = [], files = {}) =>
  recordAsJson(url, ['--warm-up', '0', '--repeat', '5', ...flags], { 'steps.mjs': CALL_STEP, ...files });

/** A page that runs these scripts, by their paths. */
const pageWith = (scripts) =>
  site.page(
    `<body>${Object.entries(scripts)
      .map(([path, code]) => `<script src="${site.file(path, 'text/javascript', code)}"></script>`)
      .join('')}`,
  );

const originsOf = ({ leaks }) => leaks.map(({ origin, name }) => `${origin} ${name}`).sort();

test('of two calls that add to one thing, only the one whose additions stay is named', async () => {
  const url = pageWith({
    '/rivals.js': `const [log, byId, state] = [[], {}, { rows: [], text: '' }];
      let [shown, current, count] = [];
      const onResize = function () {};
      function step() {
        shown?.remove();
        shown = document.body.appendChild(document.createElement('p'));
        document.body.append(document.createElement('p'));
        if (current) log.splice(log.indexOf(current), 1);
        log.push((current = {}));
        log[log.length] = {};
        removeEventListener('resize', step.bound);
        addEventListener('resize', (step.bound = onResize.bind(null)));
        addEventListener('resize', onResize.bind(null));
        addEventListener('resize', onResize);
        byId[(count = (count ?? 0) + 1) + 'th'] = {};
        state.rows = [...state.rows, {}];
      }`,
  });
  const { report, stderr } = await record(url);
  expect(originsOf(report), stderr).toEqual([
    'rivals.js:10 log (Array of Object)',
    'rivals.js:13 resize on window',
    'rivals.js:15 byId (Object of Object)',
    'rivals.js:16 rows (Array of Object)',
    'rivals.js:7 <p> in <body>',
  ]);
});

test('what a library keeps is one finding at the line that asked for it, and not at a later use', async () => {
  const url = pageWith({
    '/node_modules/stores/index.js': `class Subject {
        observers = [];
        copy = null;
        subscribe(observer) { this.observers.push({ observer }); }
        next() { this.copy = [...this.observers]; }
      }
      class Atom { observers = new Set(); }
      function react(...atoms) {
        const reaction = { atoms };
        for (const atom of atoms) atom.observers.add(reaction);
      }
      class Task { next = null; }
      let head, tail;
      function schedule(rows) {
        const task = Object.assign(new Task(), { rows });
        if (tail) tail.next = task;
        else head = task;
        tail = task;
      }
      const [stages, shapes] = [[], new Set()];
      class Stage { children = []; constructor() { stages.push(this); } }
      class Shape { constructor(stage) { shapes.add(this); stage.children.push(this); } }
      class Editor {
        onSelect = () => this;
        constructor() { this.listen(); }
        listen() { document.addEventListener('selectionchange', this.onSelect); }
        type() { document.removeEventListener('selectionchange', this.onSelect); this.listen(); }
      }`,
    '/stores.js': `const [news, theme] = [new Subject(), new Atom()];
      function step() {
        news.subscribe(1);
        news.next();
        react(theme, new Atom());
        schedule(Array.from({ length: 100 }, () => ({})));
        const stage = new Stage();
        new Shape(stage);
        const editor = new Editor();
        editor.type();
      }`,
  });
  const { report, stderr } = await record(url);
  expect(originsOf(report), stderr).toEqual([
    'stores.js:3 observers (Array of Object)',
    'stores.js:5 observers (Set of Object)',
    'stores.js:6 Task in next',
    'stores.js:7 stages (Array of Stage)',
    'stores.js:9 selectionchange on document',
  ]);
});

test('hooks on odd, huge and cyclic values leave the page working and as it was', async () => {
  const url = pageWith({
    '/odd.js': `const revoked = Proxy.revocable({}, {});
      revoked.revoke();
      const trap = () => { throw new Error('touched'); };
      const loop = {};
      loop.loop = loop;
      const odd = () => [revoked.proxy, new Proxy({}, new Proxy({}, { get: () => trap })), Object.create(null), loop, NaN, Symbol(), 1n];
      const [list, map, bare, sealed] = [new Array(300000).fill(0), new Map(), Object.create(null), Object.seal({ rows: [] })];
      const chain = { head: null };
      let count = 0;
      function step() {
        for (const value of odd()) list.push(value, {});
        for (const value of odd()) map.set(value, {});
        bare['key' + count++] = odd();
        sealed.rows = [...sealed.rows, ...odd(), {}];
        chain.head = { next: chain.head, odd: odd()[1], gone: revoked.proxy, get trap() { return trap(); } };
        addEventListener('resize', { handleEvent() {} });
        addEventListener('resize', null);
        setInterval(new Proxy(() => {}, { get: trap }), 1e6);
        clearTimeout(Object.create({ valueOf: () => 0 }));
        if (!Array.isArray(list) || !(map instanceof Map) || 'toString' in bare) throw new Error('changed');
      }`,
  });
  const { report, status, stderr } = await record(url, ['--fail-on-error']);
  expect([status, report.pageErrors], stderr).toEqual([0, []]);
  expect(report.leaks.map(({ origin }) => origin)).toEqual(
    expect.arrayContaining([11, 12, 13, 15, 16, 18].map((line) => `odd.js:${line}`)),
  );
});

test("what a library does for one call is one finding at the user's line, however late it does it", async () => {
  const url = pageWith({
    '/node_modules/widgets/index.js': `const [all, bus] = [new Set(), []];
      class Widget {
        constructor() {
          this.cells = new Array(20000).fill(0.5);
          all.add(this);
          Promise.resolve().then(() => setTimeout(() => addEventListener('scroll', () => this.cells)));
        }
      }
      const subscribe = (listener) => bus.push(listener);`,
    '/shop.js': `async function step() {
      subscribe(() => {});
      new Widget();
      await new Promise((resolve) => setTimeout(resolve, 30));
    }`,
  });
  const { report, stderr } = await record(url);
  expect(report.leaks, stderr).toMatchObject([
    {
      name: 'scroll on window',
      origin: 'shop.js:3',
      where: 'node_modules/widgets/index.js:6',
      symptoms: [{ name: 'all (Set of Widget)', where: 'node_modules/widgets/index.js:5' }],
    },
    { name: expect.stringMatching(/^bus /), origin: 'shop.js:2', symptoms: [] },
  ]);
  expect(report.leaks[0].bytesPerRepeat / 160_000).toBeCloseTo(1, 1);
});

test('minified code gets a column, and a hidden map gives its line', async () => {
  const { code, map } = minify(`const filler = '${'x'.repeat(600)}';
    self.step = () => {
      addEventListener('resize', function onResize() { return filler; });
    };`);
  const url = pageWith({ '/hidden.js': code });
  expect(originsOf((await record(url)).report)).toEqual([expect.stringMatching(/^hidden\.js:1:\d+ resize on window$/)]);
  const { report } = await record(url, ['--symbols', 'hidden.js.map'], { 'hidden.js.map': map });
  expect(report.leaks).toMatchObject([{ origin: 'src/shop.js:3', handler: 'onResize()' }]);
});

test('object URLs, sockets and workers are counted, and those that are given back are not', async () => {
  site.file('/heavy.js', 'text/javascript', 'self.table = new Array(500000).fill(0.5); postMessage(0)');
  const url = pageWith({
    '/outside.js': `const blob = () => new Blob([new Uint8Array(1e6)]);
      const started = (worker) => new Promise((resolve) => worker.addEventListener('message', () => resolve(worker), { once: true }));
      const opened = (socket) => new Promise((resolve) => socket.addEventListener('open', () => resolve(socket), { once: true }));
      async function step() {
        URL.createObjectURL(blob());
        await opened(new WebSocket('ws://' + location.host));
        await started(new Worker('/heavy.js'));
        URL.revokeObjectURL(step.shown);
        step.shown = URL.createObjectURL(blob());
        (await started(new Worker('/heavy.js'))).terminate();
      }`,
  });
  const { report, stderr } = await record(url);
  expect(report.leaks, stderr).toMatchObject([
    { name: 'Worker', origin: 'outside.js:7' },
    { name: 'object URL', origin: 'outside.js:5', perRepeat: 1, bytesPerRepeat: 1e6 },
    { name: 'WebSocket', origin: 'outside.js:6', perRepeat: 1 },
  ]);
  expect(report.leaks[0].bytesPerRepeat).toBeGreaterThan(4e6);
  expect(report.grownBytes).toBeGreaterThan(25e6);
});

test("a report names the flow, lists what is allowed and what was thrown, and keeps the page's text as text", async () => {
  const url = pageWith({
    '/flows.js': `const [dataLayer, kept] = [[], { '<img src=x onerror=alert(1)>': [] }];
      const flows = {
        Search: () => dataLayer.push({}),
        Basket: () => Object.values(kept)[0].push({}), // </pre><script>alert(2)</script>
        Help: () => setTimeout(() => { throw new Error('<b>no help</b>'); }),
      };`,
  });
  const steps = `export const createTests = () => ['Search', 'Basket', 'Help'].map((name) => ({ description: name, data: name }));
    export const iteration = (page, name) => page.evaluate('flows.' + name + '(), new Promise((done) => setTimeout(done, 10))')`;
  const flags = ['--allow', 'dataLayer', '--allow', 'hotjar', '--fail-on-leak'];
  const { report, status, stderr, path, run } = await record(url, flags, { 'steps.mjs': steps });
  expect([status, report], stderr).toMatchObject([
    2,
    {
      leaks: [{ origin: 'flows.js:4', flows: ['Basket'] }],
      allowed: [{ origin: 'flows.js:3', flows: ['Search'] }],
      unusedPatterns: ['hotjar'],
      pageErrors: [{ message: 'Uncaught Error: <b>no help</b>', where: 'flows.js:5', count: 6 }],
    },
  ]);
  expect(JSON.parse(readFileSync(path('out/report.json'), 'utf8'))).toEqual(report);
  const html = readFileSync(path('out/report.html'), 'utf8');
  expect(html).toMatch(/<mark> +4 +Basket/);
  expect(html).not.toMatch(/<(script|img|b)\b/);

  expect(JSON.parse((await run('report', 'out', '--json')).stdout)).toEqual(report);
  const { stdout } = await run('report', 'out');
  for (const line of [
    'origin   flows.js:4',
    'in flow  Basket',
    'Allowed:',
    'pattern hotjar',
    'no help',
    'Leaks found: 1',
  ])
    expect(stdout).toContain(line);
});

test('a failing step leaves a screenshot, and says what the page threw', async () => {
  const url = site.page('<script>openDialog()</script>');
  const { status, stderr, path } = await record(url);
  expect([status, readdirSync(path('out'))]).toEqual([1, ['failure.png']]);
  expect(stderr).toMatch(/at steps\.mjs:1.*\n.*openDialog is not defined.*\n.*failure\.png/);
});
