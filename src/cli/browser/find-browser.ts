import { execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';
import { messageOf, note } from '../terminal';

const isRoot = process.getuid?.() === 0;
export const homeFolder = `${homedir()}/.headroom`;
export const hasDisplay = Boolean(process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Chromium refuses to start as root with its sandbox on. Everyone else keeps it. */
export const sandboxFlags = isRoot ? ['--no-sandbox'] : [];

const LINUX_COMMANDS = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'microsoft-edge',
  'microsoft-edge-stable',
  'brave-browser',
  'brave',
];
const MAC_APPS = ['Google Chrome', 'Chromium', 'Microsoft Edge', 'Brave Browser'];
const WINDOWS_PROGRAMS = [
  'Google/Chrome/Application/chrome.exe',
  'Chromium/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
  'BraveSoftware/Brave-Browser/Application/brave.exe',
];

/** Where a Chromium-based browser may be installed, best first. */
export function browserLocations(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  if (platform === 'win32') {
    const roots = [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA].flatMap((root) => root || []);
    return WINDOWS_PROGRAMS.flatMap((program) => roots.map((root) => win32.join(root, program)));
  }
  if (platform === 'darwin') {
    const roots = ['/Applications', `${env.HOME}/Applications`];
    return MAC_APPS.flatMap((app) => roots.map((root) => `${root}/${app}.app/Contents/MacOS/${app}`));
  }
  const folders = [...(env.PATH ?? '').split(':').filter(Boolean), '/snap/bin'];
  return LINUX_COMMANDS.flatMap((command) => folders.map((folder) => posix.join(folder, command)));
}

/** `existsSync` is also false for a folder that may not be read, where `statSync` throws. */
const isFile = (path: string) => existsSync(path) && statSync(path).isFile();
const installedBrowser = () => browserLocations(process.platform, process.env).find(isFile);

function installDebianPackage(): string | undefined {
  note("No browser found. Installing Debian's chromium package.");
  execSync('apt-get update -qq && apt-get install -y -qq chromium', {
    stdio: ['ignore', 2, 2],
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
  return installedBrowser();
}

async function chromeForTesting(): Promise<string> {
  const browsers = await import('@puppeteer/browsers');
  const cacheDir = `${homeFolder}/browsers`;
  const [cached] = await browsers.getInstalledBrowsers({ cacheDir });
  if (cached) return cached.executablePath;
  note(`No browser found. Downloading Chrome for Testing into ${cacheDir}.`);
  const [browser, platform] = [browsers.Browser.CHROME, browsers.detectBrowserPlatform()];
  if (!platform) throw new Error('there is no download for this system');
  const buildId = await browsers.resolveBuildId(browser, platform, 'stable');
  return (await browsers.install({ browser, buildId, cacheDir })).executablePath;
}

/** The path of a browser to run, getting one if there is none. */
export async function findBrowser(): Promise<string> {
  const chosen = process.env.CHROME_PATH;
  if (chosen) {
    if (!isFile(chosen)) throw new Error(`CHROME_PATH is "${chosen}", but that is not a file.`);
    return chosen;
  }
  const canUseApt = isRoot && existsSync('/usr/bin/apt-get');
  const failures = [];
  for (const source of [installedBrowser, ...(canUseApt ? [installDebianPackage] : []), chromeForTesting]) {
    try {
      const path = await source();
      if (path) return path;
    } catch (error) {
      failures.push(messageOf(error).split('\n')[0]);
    }
  }
  throw new Error(
    `No browser was found, and getting one failed (${failures.join('; ')}).\n` +
      'Install Chrome, Chromium, Edge or Brave (on Debian: sudo apt-get install chromium), ' +
      'or set CHROME_PATH to the browser program.',
  );
}
