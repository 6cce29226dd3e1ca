// Opens a browser with Headroom loaded, in a profile of its own.
import { cpSync, existsSync, rmSync } from 'node:fs';
import { readlink } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { askToQuit, BrowserProcess, quotedOutput } from '../browser/browser-process';
import { findBrowser, hasDisplay, homeFolder } from '../browser/find-browser';
import { note, print } from '../terminal';
import { installExtension } from './install-extension';
import { fingerprint, noteInstall, readProfile } from './install-record';
import { browserFlags, chooseFolders, isOpenToSnaps, snapName } from './launch-plan';
import { BrowserStopped, remoteControl } from './remote-control';

const USAGE = `Usage: headroom [--path] [--profile FOLDER] [-- BROWSER FLAGS]
       headroom record URL --out DIR   record a page, and print what leaks
       headroom report FILE            print the top table of a profile

Opens a browser with Headroom loaded. Set CHROME_PATH to choose the browser. Each command has its own --help.

  --path            print the folder to load unpacked, and exit
  --profile FOLDER  keep the browser profile there (default: ${homeFolder}/profile, or under ~/snap for a snap)
  --version         print Headroom's version, and exit`;

/** A browser that cannot start, or whose profile is open already, has gone by then. */
const STARTING_MS = 1500;
const CLOSING_SECONDS = 15;

function prepareFolders(program: string, dist: string, chosenProfile: string | undefined) {
  const snap = snapName(program);
  const { extension, profile: usualProfile } = chooseFolders({ home: homedir(), dist, snap });
  const profile = resolve(chosenProfile ?? usualProfile);
  if (snap && !isOpenToSnaps(profile, homedir()))
    note(
      `This browser is a snap, which may not be allowed to write to ${profile}.`,
      'If it fails, give --profile a folder in your home folder that is not hidden.',
    );
  if (extension !== dist) {
    rmSync(extension, { recursive: true, force: true });
    cpSync(dist, extension, { recursive: true });
  }
  return { extension, profile };
}

async function survivesStart({ ended }: BrowserProcess): Promise<void> {
  const ending = await Promise.race([ended, sleep(STARTING_MS)]);
  if (ending) throw new BrowserStopped(ending);
}

/**
 * Call once the browser has ended. If it restarted itself, another process still holds its output, and that one's id
 * ends the name that it locks the profile with.
 */
async function closeRestarted({ silent }: BrowserProcess, profile: string): Promise<void> {
  // One that is only now starting needs a moment to take the lock.
  if (await Promise.race([silent.then(() => true), sleep(STARTING_MS, false, { ref: false })])) return;
  const pid = Number(/-(\d+)$/.exec(await readlink(join(profile, 'SingletonLock')).catch(() => ''))?.[1]);
  if (!pid) return;
  askToQuit(pid);
  await Promise.race([silent, sleep(CLOSING_SECONDS * 1000)]);
}

async function open(dist: string, chosenProfile: string | undefined, browserArguments: string[]): Promise<void> {
  print([
    'To use Headroom in your own Chrome: open chrome://extensions, turn on Developer mode,',
    `choose "Load unpacked" and pick ${dist}`,
    '',
    ...(hasDisplay ? [] : ['There is no display, so the browser runs headless.']),
  ]);
  const program = await findBrowser();
  const { extension, profile } = prepareFolders(program, dist, chosenProfile);
  const webAddresses = browserArguments.filter((argument) => /^https?:\/\//.test(argument));
  const isHeadless = !hasDisplay || browserArguments.some((argument) => argument.startsWith('--headless'));
  const build = fingerprint(extension);
  const state = readProfile(profile, build);
  // A browser with a pipe cannot restart itself, as it does after an update. So it has one only to install Headroom,
  // or if it is headless and would refuse several addresses as arguments.
  const hasPipe = !state.isUpToDate || (isHeadless && webAddresses.length > 1);
  const addresses = hasPipe ? webAddresses : [];
  const flags = [
    ...browserFlags(profile, { hasDisplay, hasPipe }),
    ...browserArguments.filter((argument) => !addresses.includes(argument)),
  ];
  // The listeners stay, because npm passes on a signal that the terminal has already sent.
  const interrupted = new Promise<'interrupted'>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve('interrupted'));
  });
  const browser = new BrowserProcess(program, flags, { hasPipe });

  async function setUp(): Promise<void> {
    const control = await remoteControl(browser);
    if (!state.isUpToDate) {
      const id = await installExtension(control, extension, state);
      if (id) noteInstall(profile, { id, build, pinnedId: id });
      else print(['This browser installs Headroom anew at each start. It is only for trying Headroom.']);
    }
    // A page that starts loading just as Headroom is installed may never finish, so addresses are opened afterwards.
    for (const url of addresses) await control.send('Target.createTarget', { url });
  }

  async function run(): Promise<void> {
    await (hasPipe ? setUp() : survivesStart(browser));
    print([`Headroom is running, with its profile in ${profile}. Press Ctrl+C to stop.`]);
    const ending = await browser.ended;
    if (ending.code !== 0) throw new Error(`The browser stopped (${ending.how}).${quotedOutput(ending)}`);
    await browser.silent;
  }
  let hasClosed = false;
  try {
    await Promise.race([run(), interrupted]);
  } finally {
    // It is never killed, since it may be asking about unsaved work.
    hasClosed = await browser.close(CLOSING_SECONDS);
    if (!hasClosed) note('The browser is still open. Close it from its window.');
  }
  if (hasClosed) await closeRestarted(browser, profile);
}

export async function launch(args: string[], dist: string): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { path: { type: 'boolean' }, profile: { type: 'string' }, help: { type: 'boolean', short: 'h' } },
  });
  if (values.help) print(USAGE.split('\n'));
  else if (!existsSync(join(dist, 'manifest.json'))) throw new Error(`${dist} holds no build. Run: npm run build`);
  else if (values.path) print([dist]);
  else await open(dist, values.profile, positionals);
  return 0;
}
