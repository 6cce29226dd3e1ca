import { execFile, execSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { launch } from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { findBrowser, sandboxFlags } from '../../src/cli/browser/find-browser';
import { LOOPBACK_ONLY } from '../support/browser.js';
import { commandIn } from '../support/command.js';
import { plantedIn, serveApp } from '../support/leaky-apps.js';
import { startSite } from '../support/site.js';

const args = [...sandboxFlags, ...LOOPBACK_ONLY];

describe('on a page of Puppeteer', () => {
  let site;
  let browser;
  let findLeaks;
  beforeAll(async () => {
    ({ findLeaks } = await import(resolve('lib/leaks.js')));
    site = await startSite();
    browser = await launch({ executablePath: await findBrowser(), args, pipe: true });
  });
  afterAll(async () => {
    await browser.close();
    site.close();
  });

  async function open(html) {
    const page = await browser.newPage();
    await page.goto(site.page(html));
    return page;
  }

  test('it finds leaks in a page and in its running worker, and leaves the page as it was', async () => {
    site.file(
      '/sums.js',
      'text/javascript',
      'const sums = [];\nonmessage = () => postMessage(sums.push({}));\nthrownBefore();',
    );
    const page = await open(`<script>thrownBefore()</script><script>
      const [worker, seen] = [new Worker('/sums.js'), new Map()];
      const natives = () => [URL.createObjectURL, addEventListener, Object.getPrototypeOf(seen), Reflect.ownKeys(window).length];
      function step() {
        seen.set({}, 1);
        addEventListener('resize', () => {});
        return new Promise((resolve) => Object.assign(worker, { onmessage: () => resolve() }).postMessage(0));
      }
      const before = natives();</script>`);
    await page.evaluate('step()');
    const report = await findLeaks(page, (given) => given.evaluate('step()'), { repeat: 5, allow: 'resize' });
    expect(report.leaks.map(({ origin }) => origin).sort()).toEqual([expect.stringMatching(/^p\d+:5$/), 'sums.js:2']);
    expect(report).toMatchObject({ allowed: [{ name: 'resize on window' }], pageErrors: [], status: 2 });
    expect(String(report)).toContain('origin   sums.js:2');
    expect(await page.evaluate('natives().map((value, index) => value === before[index])')).toEqual([
      true,
      true,
      true,
      true,
    ]);

    const again = await findLeaks(page, () => {}, { repeat: 2 });
    expect(again).toMatchObject({ leaks: [], wasJudged: true, status: 0 });
  });

  test('two watches on one element both come off, and a page that dislikes them is still judged', async () => {
    const page = await open(`<body><script>
      const isUnchanged = () => Object.getPrototypeOf(document.body) === HTMLBodyElement.prototype;
      function step() {
        document.body.append(document.createElement('p'));
        document.body.append(document.createElement('hr'));
        if (!isUnchanged()) throw new Error('Tampered with');
      }</script>`);
    const { leaks } = await findLeaks(page, () => page.evaluate('step()'), { repeat: 3 });
    expect(leaks.map(({ name }) => name).sort()).toEqual(['<hr> in <body>', '<p> in <body>']);
    expect(await page.evaluate('isUnchanged()')).toBe(true);
  });

  test('it throws where an empty list would mislead', async () => {
    const page = await open('<p>Text');
    const failure = new Error('No button');
    await expect(findLeaks(page, () => Promise.reject(failure))).rejects.toBe(failure);
    await expect(findLeaks(page, () => page.reload(), { repeat: 2 })).rejects.toThrow('The page navigated');
    await expect(findLeaks(page, () => {}, { repeat: 1 })).rejects.toThrow('2 or more');
    await expect(findLeaks(page, () => {}, { repeats: 5 })).rejects.toThrow('no option "repeats"');
    await expect(findLeaks(page, () => {}, { allow: ['('] })).rejects.toThrow('regular expression');
    await expect(findLeaks(browser, () => {})).rejects.toThrow('takes a page');
  });
});

/** Packs a copy, because `npm pack` would build anew what other tests are using. */
function installTarball(path) {
  const { scripts: _, ...manifest } = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const name of manifest.files) cpSync(name, path('source', name), { recursive: true });
  writeFileSync(path('source/package.json'), JSON.stringify(manifest));
  const tarball = execSync('npm pack --silent ./source', { cwd: path(), encoding: 'utf8' }).trim();
  execSync(`tar -xzf ${tarball}`, { cwd: path() });
  mkdirSync(path('node_modules/@playwright'), { recursive: true });
  renameSync(path('package'), path('node_modules/headroom'));
  for (const name of ['@playwright/test', '@types'])
    symlinkSync(resolve('node_modules', name), path('node_modules', name), 'junction');
}

test("the manual's Playwright test fails on a leaking app, and passes on the mended one", {
  tags: 'slow',
  timeout: 400_000,
}, async () => {
  const { leaking, mended } = await serveApp('vue', 'production');
  const [, example] = /```ts\n(import .*'@playwright\/test';\n[\s\S]*?)```/.exec(
    readFileSync('docs/recorder.md', 'utf8'),
  );
  const config = {
    workers: 1,
    reporter: 'list',
    use: { launchOptions: { executablePath: await findBrowser(), args } },
    projects: Object.entries({ leaking, mended }).map(([name, baseURL]) => ({ name, use: { baseURL } })),
  };
  const { path } = commandIn({
    'package.json': '{}',
    'leaks.spec.ts': example,
    'playwright.config.mjs': `export default ${JSON.stringify(config)}`,
  });
  installTarball(path);
  const run = (program, ...rest) =>
    new Promise((done) =>
      execFile(
        process.execPath,
        [resolve('node_modules', program), ...rest],
        { cwd: path() },
        (error, stdout, stderr) => done({ status: error?.code ?? 0, output: stdout + stderr }),
      ),
    );

  const typeFlags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
  expect(await run('typescript/bin/tsc', ...typeFlags, 'leaks.spec.ts')).toEqual({ status: 0, output: '' });
  const { status, output } = await run('@playwright/test/cli.js', 'test');
  expect([status, output], output).toEqual([1, expect.stringMatching(/1 failed\s+.*\[leaking].*\s+.*1 passed/)]);
  for (const origin of plantedIn('vue')) expect(output).toMatch(new RegExp(`origin +\\S*${origin}\n`));
});
