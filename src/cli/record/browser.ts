import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Page } from 'puppeteer-core';
import { BrowserProcess, quotedOutput } from '../browser/browser-process';
import { findBrowser } from '../browser/find-browser';
import { messageOf, note, printable } from '../terminal';
import { isLocalHost } from './options';
import { ScriptHandles } from './script-handles';

/** The user closed the window or the tab, which is a way to stop. */
export class PageClosed extends Error {}

export interface OpenPage {
  browser: Browser;
  page: Page;
  handles: ScriptHandles;
  /** Rejects, with the reason, once the page can no longer be recorded. */
  lost: Promise<never>;
}

const CLOSING_SECONDS = 3;
const JS_FLAGS = '--js-flags=';

export function recordingFlags(userFlags: string[]): string[] {
  const userJsFlags = userFlags.filter((flag) => flag.startsWith(JS_FLAGS)).map((flag) => flag.slice(JS_FLAGS.length));
  return [
    // A page that is kept for the Back button would look like a leak.
    '--disable-back-forward-cache',
    // The sampler charges an inlined function to its caller. The browser reads only one such flag.
    JS_FLAGS + ['--no-turbo-inlining', '--no-maglev-inlining', ...userJsFlags].join(' '),
    ...userFlags.filter((flag) => !flag.startsWith(JS_FLAGS)),
  ];
}

/** Runs `use` on a blank page in a fresh profile, and leaves neither the browser nor the profile behind. */
export async function withPage<T>(
  { url, headless, browserFlags }: { url: string; headless: boolean; browserFlags: string[] },
  use: (open: OpenPage) => Promise<T>,
): Promise<T> {
  const { connect, defaultArgs } = await import('puppeteer-core');
  const userDataDir = await mkdtemp(join(tmpdir(), 'headroom-record-'));
  let running: BrowserProcess | undefined;
  try {
    // A development server signs its own certificate. The profile is new, so it has nothing to give away.
    const isLocal = isLocalHost(new URL(url).hostname);
    const args = [
      '--window-size=1280,900',
      // The address bar's popups would be preloaded in processes of their own, which slows the start and every dump.
      '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup',
      ...(isLocal ? ['--ignore-certificate-errors'] : []),
      ...recordingFlags(browserFlags),
    ];
    running = new BrowserProcess(await findBrowser(), defaultArgs({ headless, userDataDir, args }), { hasPipe: true });
    const stopped = running.ended.then((ending): never => {
      if (ending.code === 0) throw new PageClosed('The browser was closed.');
      throw new Error(`The browser stopped (${ending.how}).${quotedOutput(ending)}`);
    });
    const handles = new ScriptHandles();
    const connecting = connect({ transport: handles.overhear(running.transport), defaultViewport: null });
    const browser = await Promise.race([stopped, connecting.catch(() => stopped)]);
    const page = (await browser.pages())[0] ?? (await browser.newPage());
    const gone = new Promise<never>((_, reject) => {
      page.once('error', () => reject(new Error('The page crashed. It may have run out of memory.')));
      page.once('close', () => browser.connected && reject(new PageClosed('The page was closed.')));
    });
    // An open dialog stops the page. Without a window, only a script's own listener could answer it.
    page.on('dialog', (dialog) => {
      if (headless && page.listenerCount('dialog') === 1) dialog.accept().catch(() => undefined);
    });
    const lost = Promise.race([stopped, gone]);
    lost.catch(() => undefined);
    return await use({ browser, page, handles, lost });
  } finally {
    if (running && !(await running.close(CLOSING_SECONDS))) running.kill();
    // Windows may keep the files locked for a while, which says nothing about the page.
    await rm(userDataDir, { recursive: true, force: true, maxRetries: 5 }).catch((error) =>
      note(`The temporary profile ${userDataDir} is left behind: ${messageOf(error)}`),
    );
  }
}

/** The server wants a user's name and password, which a script's `setup` may still give. */
export class SignInNeeded extends Error {}

export async function load(page: Page, url: string): Promise<void> {
  const response = await page.goto(url, { waitUntil: 'domcontentloaded', timeout: 60_000 }).catch((error) => {
    const Failure = /ERR_INVALID_AUTH_CREDENTIALS/.test(messageOf(error)) ? SignInNeeded : Error;
    throw new Failure(`${url} could not be opened: ${printable(messageOf(error).replace(/ at \S+$/, ''))}`);
  });
  if (response && response.status() >= 400)
    throw new (response.status() === 401 ? SignInNeeded : Error)(
      `${url} could not be opened: the server answered with status ${response.status()}.`,
    );
  // One image that never arrives is no reason to record nothing.
  await page
    .waitForFunction('document.readyState === "complete"', { polling: 100, timeout: 15_000 })
    .catch(() => undefined);
}
