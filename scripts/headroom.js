#!/usr/bin/env node
// Opens a browser with Headroom loaded, in a profile of its own, or hands over to one of the commands in src/cli.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { findBrowser, homeFolder, sandboxFlags } from './find-browser.js';
import { installExtension } from './install-extension.js';
import { browserFlags, chooseFolders, isOpenToSnaps, snapName } from './launch-plan.js';
import { remoteControl, startBrowser } from './start-browser.js';

const USAGE = `Usage: headroom [--path] [--profile FOLDER] [-- BROWSER FLAGS]
       headroom record URL --out DIR   record a page's allocations, and print what grew
       headroom report FILE            print the top table of a profile

Opens a browser with Headroom loaded. Set CHROME_PATH to choose the browser. Each command has its own --help.

  --path            print the folder to load unpacked, and exit
  --profile FOLDER  keep the browser profile there (default: ${homeFolder}/profile, or under ~/snap for a snap)`;

const dist = fileURLToPath(new URL('../dist', import.meta.url));
const hasDisplay = Boolean(process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

function copyBuild(folder) {
  rmSync(folder, { recursive: true, force: true });
  cpSync(dist, folder, { recursive: true });
}

async function open(chosenProfile, browserArguments) {
  console.log(`To use Headroom in your own Chrome: open chrome://extensions, turn on Developer mode,
choose "Load unpacked" and pick ${dist}\n`);
  if (!hasDisplay) console.log('There is no display, so the browser runs headless.');

  const program = await findBrowser();
  const snap = snapName(program);
  const folders = chooseFolders({ home: homedir(), dist, snap });
  const profile = resolve(chosenProfile ?? folders.profile);
  if (snap && !isOpenToSnaps(profile, homedir())) {
    console.error(`This browser is a snap, which may not be allowed to write to ${profile}.
If it fails, give --profile a folder in your home folder that is not hidden.`);
  }
  if (folders.extension !== dist) copyBuild(folders.extension);

  const flags = browserFlags({ platform: process.platform, profile, hasDisplay });
  // A page that starts loading just as Headroom is installed may never finish, so addresses are opened afterwards.
  const addresses = browserArguments.filter((argument) => /^https?:\/\//.test(argument));
  const extraFlags = browserArguments.filter((argument) => !addresses.includes(argument));
  const browser = remoteControl(startBrowser(program, [...flags, ...sandboxFlags, ...extraFlags]));
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, browser.stop);
  try {
    const staysInstalled = await installExtension(browser, folders.extension, profile);
    if (!staysInstalled)
      console.log('This browser installs Headroom anew at each start. It is only for trying Headroom.');
    for (const url of addresses) await browser.send('Target.createTarget', { url });
  } catch (error) {
    browser.stop();
    throw error;
  }
  console.log(`Headroom is running, with its profile in ${profile}. Press Ctrl+C to stop.`);
}

async function launch(args) {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { path: { type: 'boolean' }, profile: { type: 'string' }, help: { type: 'boolean', short: 'h' } },
  });
  if (values.help) console.log(USAGE);
  else if (!existsSync(`${dist}/manifest.json`)) throw new Error(`${dist} holds no build. Run: npm run build`);
  else if (values.path) console.log(dist);
  else await open(values.profile, positionals);
}

async function runCommand(name, args) {
  const bundle = new URL('../lib/cli.js', import.meta.url);
  if (!existsSync(bundle)) throw new Error(`${fileURLToPath(bundle)} is missing. Run: npm run build`);
  const { run } = await import(bundle);
  // In a process group of its own, the browser outlives a Ctrl+C for long enough to give the last profile.
  const start = async (flags) => startBrowser(await findBrowser(), [...sandboxFlags, ...flags], { detached: true });
  // A user's script may have left timers running.
  process.exit(await run(name, args, { hasDisplay, start }));
}

try {
  const args = process.argv.slice(2);
  if (['record', 'report'].includes(args[0])) await runCommand(args[0], args.slice(1));
  else await launch(args);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
