import puppeteer from 'puppeteer-core';
import { findBrowser, sandboxFlags } from '../../src/cli/browser/find-browser';

/** Every name but *.localhost resolves to nothing. */
export const LOOPBACK_ONLY = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE *.localhost, EXCLUDE localhost, EXCLUDE 127.0.0.1',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--no-proxy-server',
];

export async function launchBrowser({ args = [], language, ...options } = {}) {
  return puppeteer.launch({
    executablePath: await findBrowser(),
    pipe: true,
    protocolTimeout: 900_000,
    enableExtensions: true,
    defaultViewport: null,
    networkEnabled: false,
    // Hidden tabs should be throttled, and sound noticed, as they are for users.
    ignoreDefaultArgs: ['--disable-background-timer-throttling', '--mute-audio'],
    args: [
      ...sandboxFlags,
      ...LOOPBACK_ONLY,
      '--disable-audio-output',
      // Preloading the address bar's popups takes a third of the CPU of a start.
      '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup',
      '--animation-duration-scale=0',
      '--screen-info={1600x1000}',
      '--window-size=1280,900',
      ...(language ? [`--lang=${language}`] : []),
      ...args,
    ],
    // Linux takes the language from here.
    env: language ? { ...process.env, LANGUAGE: language } : process.env,
    ...options,
  });
}
