import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { analyse } from '../support/analyse.js';
import { LOOPBACK_ONLY } from '../support/browser.js';
import { commandIn } from '../support/command.js';
import { minify } from '../support/minified.js';
import { hasGo, pprofTop } from '../support/pprof.js';
import { startSite } from '../support/site.js';

let site;
beforeAll(async () => {
  site = await startSite();
});
afterAll(() => site.close());

const record = (url, ...flags) => [
  'record',
  url,
  '--out',
  'out',
  '--headless',
  '--warm-up',
  '0',
  ...flags,
  '--',
  ...LOOPBACK_ONLY,
];
const grownIn = (stdout) => [...stdout.matchAll(/ MB {2}(\w+) {2}http/g)].map(([, name]) => name).sort();

/** A minified script whose function `name` keeps 400 KB at each call of the global `step`. */
const leaky = (name, options) =>
  minify(
    `const kept = [];
    function ${name}() { for (let i = 0; i < 100; i++) kept.push(new Array(1000).fill(i)); }
    self.step = () => { ${name}(); return kept.length; };`,
    options,
  );

test('leaks in a page, a frame and workers are named from their source maps, after a navigation', async () => {
  const [inPage, inWorker] = [leaky('leakInPage'), leaky('leakInWorker')];
  site.file('/page.js', 'text/javascript', `${inPage.code}//# sourceMappingURL=private.map`);
  site.page((request, response) => response.writeHead(request.headers.cookie ? 200 : 403).end(inPage.map), {
    path: '/private.map',
  });
  site.file('/worker.map', 'application/json', inWorker.map);
  site.page(
    (_, response) =>
      response
        .writeHead(200, { 'content-type': 'text/javascript', SourceMap: '/worker.map' })
        .end(`${inWorker.code};onmessage=()=>postMessage(step())`),
    { path: '/worker.js' },
  );
  site.file(
    '/shared.js',
    'text/javascript',
    `${leaky('leakInShared', { sourcemap: 'inline' }).code};onconnect=({ports:[port]})=>{port.onmessage=()=>port.postMessage(step())}`,
  );
  const frame = site.page(`<p>Text<script>${leaky('leakInFrame', { sourcemap: 'inline' }).code}</script>`);
  const app = site.page(`<script src="/page.js"></script><iframe src="${frame}"></iframe><script>
    document.cookie = 'user=1';
    const drawings = [];
    function draw() {
      const drawing = document.createElement('canvas').getContext('2d');
      drawing.fillRect(0, 0, 9, 9);
      drawing.getImageData(0, 0, 1, 1);
      drawings.push(drawing);
    }
    const ports = [new Worker('/worker.js'), new SharedWorker('/shared.js').port];
    const stepWorkers = () => Promise.all(ports.map((port) => new Promise((done) => { port.onmessage = done; port.postMessage(0); })));
  </script>`);
  const { run, path } = commandIn({
    'steps.mjs': `
      export async function setup(page) { await page.goto('${app}'); await page.reload(); }
      export async function iteration(page) {
        for (const frame of page.frames()) await frame.evaluate('step()');
        await page.evaluate('draw(), stepWorkers()');
      }`,
  });

  const flags = ['--script', 'steps.mjs', '--repeat', '4', '--rise', '4', '--interval', '600', '--fail-over', '5'];
  const { status, stdout, stderr } = await run(...record(site.page(), ...flags));
  expect(grownIn(stdout), stderr).toEqual(['leakInFrame', 'leakInPage', 'leakInShared', 'leakInWorker']);
  expect([status, stderr.match(/(?<=\.gz \().+(?=\))/g)]).toEqual([2, ['start', 'high-water mark', 'end']]);
  expect(stdout).toContain('Canvases, which are outside the heap, went from');
  expect(readdirSync(path('out')).filter((name) => !name.endsWith('.heapsnapshot'))).toEqual([
    'heap.0001.pb.gz',
    'heap.0002.pb.gz',
    'heap.0003.pb.gz',
    'memory.json',
    'report.html',
    'report.json',
  ]);

  const { dumpSeconds, report } = await analyse(readFileSync(path('out/memory.json')), { view: 'tree' });
  expect([dumpSeconds.length, JSON.stringify(report.rows)]).toEqual([3, expect.stringContaining('Renderer')]);
  if (!hasGo) return;
  const { rows } = pprofTop(path('out/heap.0003.pb.gz'), ['-base', path('out/heap.0001.pb.gz')]);
  const [flat] = rows.find(({ name }) => name === 'leakInWorker').numbers;
  expect(Math.abs(flat / 1_600_000 - 1)).toBeLessThan(0.3);
});

test('start-up and garbage pass; Enter takes a profile, and Ctrl+C the last', { tags: 'slow' }, async () => {
  const url = site.page(`<script>
    const table = Array.from({ length: 1000 }, () => new Array(2000).fill(0));
    let latest;
    function churn() { latest = Array.from({ length: 200 }, () => new Array(1000).fill(0)); }
    churn();
    setInterval(churn, 100);
    alert('Welcome');
  </script>`);
  const { child, output, ended } = commandIn().start(...record(url, '--fail-over', '2', '--interval', '600'));
  await expect.poll(() => output.stderr).toContain('heap.0001.pb.gz (start)');
  child.stdin.write('\n');
  await expect.poll(() => output.stderr).toContain('heap.0002.pb.gz (Enter)');
  child.kill('SIGINT');
  expect(await ended).toEqual({
    status: 0,
    stdout: expect.stringContaining('No function grew.'),
    stderr: expect.stringContaining('heap.0003.pb.gz (end)'),
  });
});

test.each([
  ['an unreachable page', (request) => request.destroy(), '', 'could not be opened: net::ERR_EMPTY_RESPONSE'],
  ['a failing script', '', 'throw new Error("no button")', 'The iteration of steps.mjs failed: no button'],
  ['a crash', '', 'await (await page.createCDPSession()).send("Page.crash")', 'The page crashed'],
])('%s is an error', async (_, content, step, reason) => {
  const { run } = commandIn({ 'steps.mjs': `export default async (page) => { ${step} }` });
  const result = await run(...record(site.page(content), '--script', 'steps.mjs'));
  expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(reason) });
});
