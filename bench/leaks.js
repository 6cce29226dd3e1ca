// Usage: npm run bench:leaks [-- LIBRARY...]
// Runs `headroom record` and fuite on reported leaks, and on the versions that mended them. It installs both from npm.
import { execFile, execSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { findBrowser, sandboxFlags } from '../src/cli/browser/find-browser';
import { LOOPBACK_ONLY } from '../test/support/browser.js';
import { SCENARIOS } from './leaks/scenarios.js';
import { median, printMachine, printTable } from './report.js';

const FUITE = '5.0.9';
const REPEATS = '7';
const STEPS = resolve('bench/leaks/steps.js');
const PAGE = `<!doctype html><link rel="icon" href="data:,"><nav style="position:fixed;right:0;z-index:99999">
  <button id="mount">Mount</button><button id="unmount">Unmount</button></nav><main></main><script src="app.js"></script>`;
const BUTTONS = `
  let undo;
  const main = document.querySelector('main');
  document.querySelector('#mount').onclick = () => { undo = mount(main.appendChild(document.createElement('div'))); };
  document.querySelector('#unmount').onclick = () => { undo?.(); undo = null; main.replaceChildren(); };`;

const folder = mkdtempSync(join(tmpdir(), 'headroom-leaks-'));
const chosen = process.argv.slice(2);
const pages = Object.entries(SCENARIOS)
  .filter(([name]) => chosen.length === 0 || chosen.includes(name))
  .flatMap(([name, scenario]) =>
    ['leaking', 'mended']
      .filter((state) => scenario[state])
      .map((state) => ({ ...scenario, name, state, id: `${name.toLowerCase()}-${state}` })),
  );

function build() {
  const libraries = pages.map((page) => [page.id, `npm:${page[page.state]}`]);
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ dependencies: { fuite: FUITE, ...Object.fromEntries(libraries) } }),
  );
  execSync('npm install --ignore-scripts --legacy-peer-deps --no-audit --no-fund --loglevel=error', { cwd: folder });
  for (const { id, source } of pages) {
    mkdirSync(join(folder, id));
    writeFileSync(join(folder, id, 'index.html'), PAGE);
    buildSync({
      stdin: { contents: source.replace('LIBRARY', id) + BUTTONS, resolveDir: folder, sourcefile: 'main.js' },
      outfile: join(folder, id, 'app.js'),
      bundle: true,
      minify: true,
      sourcemap: true,
      external: ['moment'],
      logLevel: 'error',
    });
  }
}

async function serve() {
  const server = createServer(({ url }, response) => {
    const [, id, file] = /^\/([\w-]+)\/(index\.html|app\.js(?:\.map)?)$/.exec(url) ?? [];
    if (!id) return response.writeHead(404).end();
    const type = file.endsWith('.html') ? 'text/html' : 'text/javascript';
    response.writeHead(200, { 'content-type': type }).end(readFileSync(join(folder, id, file)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

const node = (args, env) =>
  promisify(execFile)(process.execPath, args, { env: { ...process.env, ...env }, maxBuffer: 2 ** 28 });

const TOOLS = {
  async Headroom(url, out) {
    const options = ['--out', out, '--script', STEPS, '--repeat', REPEATS, '--headless', '--json'];
    const { leaks } = JSON.parse(
      (await node(['scripts/headroom.js', 'record', url, ...options, '--', ...LOOPBACK_ONLY])).stdout,
    );
    return { isAlarm: leaks.length > 0, said: JSON.stringify(leaks.slice(0, 3)) };
  },
  async fuite(url, out) {
    const flags = [...sandboxFlags, ...LOOPBACK_ONLY].map((flag) => `--browser-arg=${flag}`);
    const options = ['--scenario', STEPS, '--iterations', REPEATS, '--output', out, ...flags];
    await node([join(folder, 'node_modules/fuite/src/cli.js'), url, ...options], {
      PUPPETEER_EXECUTABLE_PATH: await findBrowser(),
    });
    const [{ result }] = JSON.parse(readFileSync(out, 'utf8'));
    const { detected, eventListeners, collections } = result.leaks;
    return { isAlarm: detected, said: JSON.stringify([eventListeners.map(({ type }) => type), collections]) };
  },
};

function outcomeOf({ state, cause }, { isAlarm, said }) {
  if (state === 'mended') return isAlarm ? 'false alarm' : 'clean';
  return !isAlarm ? 'missed' : cause.test(said) ? 'named' : 'caught';
}

const server = await serve();
try {
  build();
  const rows = [];
  for (const page of pages) {
    const row = { page: `${page[page.state]}, ${page.state}` };
    for (const [tool, run] of Object.entries(TOOLS)) {
      const startedAt = performance.now();
      const result = await run(
        `http://localhost:${server.address().port}/${page.id}/index.html`,
        join(folder, `${page.id}-${tool}`),
      );
      row[tool] = { outcome: outcomeOf(page, result), seconds: (performance.now() - startedAt) / 1000 };
      console.error(`${row.page}: ${tool} ${row[tool].outcome} ${result.said.slice(0, 300)}`);
    }
    rows.push(row);
  }
  const tools = Object.keys(TOOLS);
  await printMachine();
  printTable(
    ['Page', ...tools],
    [
      ...rows.map((row) => [
        row.page,
        ...tools.map((tool) => `${row[tool].outcome}, ${row[tool].seconds.toFixed(0)} s`),
      ]),
      ['Median', ...tools.map((tool) => `${median(rows.map((row) => row[tool].seconds)).toFixed(1)} s`)],
    ],
  );
} finally {
  server.close();
  rmSync(folder, { recursive: true, force: true });
}
