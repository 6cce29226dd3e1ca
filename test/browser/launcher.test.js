import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import puppeteer from 'puppeteer-core';
import { expect, onTestFinished, test } from 'vitest';
import { LOOPBACK_ONLY } from '../support/browser.js';
import { until } from '../support/until.js';

/** Node cannot send Ctrl+C to a program on Windows, so there the tests close the browser instead. */
const CAN_INTERRUPT = process.platform !== 'win32';

const isLocked = (profile) => readdirSync(profile).some((name) => ['SingletonLock', 'lockfile'].includes(name));

/** A package as npm installs it, whose worker tells `origin` how it was started. */
function copyPackage(folder, origin) {
  for (const path of ['dist', 'lib', 'scripts', 'package.json']) cpSync(path, join(folder, path), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  appendFileSync(
    join(folder, 'dist/service-worker.js'),
    `;chrome.runtime.onInstalled.addListener(({ reason }) => fetch('${origin}/' + reason));
    fetch('${origin}/running');`,
  );
}

/**
 * Asks the browser which copies are on, and one of them whether it works. The list of worker targets cannot tell:
 * a worker that the launcher's reload stops in mid-start stays in it.
 */
async function inspect(browser) {
  const page = await browser.newPage();
  await page.goto('chrome://extensions');
  const all = await page.evaluate('chrome.management.getAll()');
  const copies = all.filter(({ enabled, installType }) => enabled && installType === 'development');
  await page.goto(`chrome-extension://${copies[0].id}/manifest.json`);
  const reply = await page.evaluate("chrome.runtime.sendMessage({ service: 'tabs', method: 'list' })");
  expect(reply).toMatchObject({ ok: true });
  expect(await page.evaluate('chrome.action.getUserSettings()')).toEqual({ isOnToolbar: true });
  await page.close();
  const { targetInfos } = await (await browser.target().createCDPSession()).send('Target.getTargets');
  return { copies: copies.length, welcomes: targetInfos.filter(({ url }) => url.endsWith('welcome.html')).length };
}

/** A folder with one copy of the package, and a function that runs a copy in that folder's profile. */
async function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'headroom-start-'));
  const profile = join(folder, 'profile');
  let heard;
  const server = createServer((request, response) => {
    heard.push(request.url.slice(1));
    response.setHeader('content-type', 'text/html').end('<script>fetch("/webdriver=" + navigator.webdriver)</script>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  onTestFinished(() => {
    server.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });

  function connect() {
    const [port] = readFileSync(join(profile, 'DevToolsActivePort'), 'utf8').split('\n');
    return puppeteer.connect({ browserURL: `http://127.0.0.1:${port}` });
  }

  async function closeBrowser() {
    await (await connect()).close();
    await until(() => !isLocked(profile));
  }

  async function start(copy, awaited, meanwhile) {
    heard = [];
    const flags = [...LOOPBACK_ONLY, '--headless', '--remote-debugging-port=0', origin];
    const launcher = spawn(process.execPath, [
      join(folder, copy, 'scripts/headroom.js'),
      '--profile',
      profile,
      '--',
      ...flags,
    ]);
    onTestFinished(() => launcher.kill());
    const exited = once(launcher, 'exit');
    let output = '';
    for (const stream of [launcher.stdout, launcher.stderr]) stream.on('data', (text) => (output += text));
    await expect.poll(() => output).toContain('Headroom is running');
    await expect.poll(() => heard).toEqual(expect.arrayContaining([awaited, expect.stringMatching(/^webdriver=/)]));

    // With no pipe there is nothing to hide, and the flags of this test set it.
    if (awaited === 'install') expect(heard).toContain('webdriver=false');

    const browser = await connect();
    const { copies, welcomes } = await inspect(browser);
    await meanwhile?.(browser, connect);
    await browser.disconnect();
    if (CAN_INTERRUPT) launcher.kill('SIGINT');
    else await closeBrowser();
    await exited;
    expect(output).not.toContain('only for trying');
    return { installs: heard.filter((word) => word === 'install').length, welcomes, copies };
  }

  copyPackage(join(folder, 'first'), origin);
  return { folder, profile, origin, start };
}

test('`headroom` installs Headroom, pins it, and does not look like a bot', async () => {
  const { start } = await setUp();
  expect(await start('first', 'install')).toEqual({ installs: 1, welcomes: 1, copies: 1 });
});

test('`headroom` installs once, and follows a new build or another copy as an update', { tags: 'slow' }, async () => {
  const { folder, origin, start } = await setUp();
  await start('first', 'install');
  expect(await start('first', 'running')).toEqual({ installs: 0, welcomes: 0, copies: 1 });

  appendFileSync(join(folder, 'first/dist/service-worker.js'), `fetch('${origin}/new-build');`);
  expect(await start('first', 'new-build')).toEqual({ installs: 0, welcomes: 0, copies: 1 });

  copyPackage(join(folder, 'second'), origin);
  expect(await start('second', 'install')).toEqual({ installs: 1, welcomes: 1, copies: 1 });
  expect(await start('first', 'update')).toEqual({ installs: 0, welcomes: 0, copies: 1 });
});

async function restart(browser) {
  const page = await browser.newPage();
  // chrome://restart works only from the address bar.
  await page.goto('chrome://flags');
  await page.evaluate("chrome.send('restartBrowser')").catch(() => undefined);
  // A headless browser stays up without windows, so it is helped to finish closing.
  await browser.close();
}

const exitType = (profile) => JSON.parse(readFileSync(join(profile, 'Default/Preferences'), 'utf8')).profile.exit_type;

test('in a later start the browser has no pipe, restarts with Headroom, and closes in good order', {
  tags: 'slow',
}, async () => {
  const { profile, start } = await setUp();
  await start('first', 'install');
  expect(exitType(profile)).toBe('Normal');
  await start('first', 'running', async (browser, connect) => {
    const page = await browser.newPage();
    await page.goto('chrome://version');
    expect(await page.$eval('#command_line', ({ textContent }) => textContent)).not.toMatch(/pipe|unsafe|blink-feat/);
    const firstEndpoint = browser.wsEndpoint();
    await restart(browser);
    const again = await until(async () => {
      const found = await connect().catch(() => undefined);
      // The first may still answer while it closes.
      return found?.wsEndpoint() === firstEndpoint ? found.disconnect() : found;
    });
    await again.waitForTarget((target) => target.url().endsWith('service-worker.js'));
    await again.disconnect();
  });
  expect(exitType(profile)).not.toBe('Crashed');
  expect(isLocked(profile)).toBe(false);
});

test.runIf(CAN_INTERRUPT)('Ctrl+C closes a browser that is in the middle of restarting', { tags: 'slow' }, async () => {
  const { profile, start } = await setUp();
  const portFile = () => readFileSync(join(profile, 'DevToolsActivePort'), 'utf8');
  await start('first', 'install');
  await start('first', 'running', async (browser) => {
    const first = portFile();
    await restart(browser);
    await until(() => portFile() !== first);
  });
  expect(isLocked(profile)).toBe(false);
});
