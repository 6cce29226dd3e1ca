#!/usr/bin/env node
// Opens a browser with Headroom loaded, in a profile of its own.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { findBrowser, homeFolder, sandboxFlags } from './find-browser.js';

const USAGE = `Usage: headroom [--path] [--profile FOLDER] [-- BROWSER FLAGS]

Opens a browser with Headroom loaded. Set CHROME_PATH to choose the browser.

  --path            print the folder to load unpacked, and exit
  --profile FOLDER  keep the browser profile there (default: ${homeFolder}/profile)`;

const dist = fileURLToPath(new URL('../dist', import.meta.url));

/** Branded Chrome ignores --load-extension, so the extension goes in over the DevTools pipe. */
function loadExtension(browser) {
  const [, , , commands, replies] = browser.stdio;
  return new Promise((resolve, reject) => {
    const stopped = () =>
      reject(new Error('The browser stopped before Headroom loaded. Is this profile already open?'));
    browser.on('error', reject).on('exit', stopped);
    commands.on('error', stopped);
    replies.on('error', stopped).once('data', (data) => {
      const { error } = JSON.parse(data.toString().split('\0')[0]);
      if (error) reject(new Error(`The browser refused the extension: ${error.message}`));
      else resolve();
    });
    commands.write(`${JSON.stringify({ id: 1, method: 'Extensions.loadUnpacked', params: { path: dist } })}\0`);
  });
}

async function open(profile, extraFlags) {
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  console.log(`To use Headroom in your own Chrome: open chrome://extensions, turn on Developer mode,
choose "Load unpacked" and pick ${dist}\n`);
  if (!hasDisplay) console.log('There is no display, so the browser runs headless.');
  const flags = [
    `--user-data-dir=${profile}`,
    '--remote-debugging-pipe',
    '--enable-unsafe-extension-debugging',
    '--no-first-run',
    '--no-default-browser-check',
    ...sandboxFlags,
    ...(hasDisplay ? [] : ['--headless', '--disable-background-networking', '--disable-component-update']),
    ...extraFlags,
  ];
  const browser = spawn(await findBrowser(), flags, { stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => browser.kill());
  await loadExtension(browser).catch((error) => {
    browser.kill();
    throw error;
  });
  console.log(`Headroom is running, with its profile in ${profile}. Press Ctrl+C to stop.`);
}

try {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { path: { type: 'boolean' }, profile: { type: 'string' }, help: { type: 'boolean', short: 'h' } },
  });
  if (values.help) console.log(USAGE);
  else if (!existsSync(`${dist}/manifest.json`)) throw new Error(`${dist} holds no build. Run: npm run build`);
  else if (values.path) console.log(dist);
  else await open(values.profile ?? `${homeFolder}/profile`, positionals);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
