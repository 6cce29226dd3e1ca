import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { Headroom } from '../support/headroom.js';
import { npmApp } from '../support/npm-apps.js';
import { makeOddCalls, ODD_VALUES } from '../support/odd-calls.js';
import { expectFreed, expectKept } from '../support/verdicts.js';
import { press } from '../support/views.js';

let h;
useHeadroom({}, (started) => {
  h = started;
});

const MONITORED = `
  import * as Sentry from '@sentry/browser';
  window.events = [];
  Sentry.init({ dsn: 'http://key@sentry.localhost/1', beforeSend: (event) => { events.push(event); return null; } });
  const request = (path) => new Promise((resolve) => {
    const xhr = new XMLHttpRequest(); xhr.open('POST', path); xhr.onloadend = resolve; xhr.send('x');
  });
  window.misbehave = async (round) => {
    await fetch('/ok?' + round);
    await request('/fail?' + round);
    const faults = [
      () => { throw new Error('own ' + round); },
      () => fetch('http://nowhere.invalid/' + round),
      () => new WebSocket('ws://' + location.host).send('too soon'),
      () => new Worker(),
    ];
    for (const fault of faults) {
      const seen = events.length;
      setTimeout(fault);
      while (events.length === seen) await new Promise((resolve) => setTimeout(resolve, 5));
    }
  };`;

/** What Sentry records before and after a click and some typing, without what differs between two browsers. */
async function monitor(browser) {
  const page = await browser.visit(
    browser.site.page(npmApp(browser.site, MONITORED, '<input>'), { host: 'app', path: '/app' }),
  );
  await page.evaluate('misbehave(1)');
  await page.click('input');
  await page.keyboard.type('a');
  await page.evaluate('misbehave(2)');
  const events = await page.evaluate('events');
  const summary = {
    errors: events.map(({ exception }) =>
      exception.values.map(({ type, value, stacktrace }) => [type, value, stacktrace?.frames]),
    ),
    breadcrumbs: events.at(-1).breadcrumbs.map(({ category, message, data }) => [category, message, data]),
  };
  return JSON.parse(JSON.stringify(summary).replace(/localhost:\d+|bundle\d+/g, ''));
}

test('Sentry records the same errors and breadcrumbs with and without Headroom', async ({ onTestFinished }) => {
  const bare = await Headroom.start({ install: false });
  onTestFinished(() => bare.stop());
  const expected = await monitor(bare);
  expect(expected.errors).toHaveLength(8);
  expect(expected.breadcrumbs.filter(([category]) => category === 'fetch')).toHaveLength(4);
  expect(await monitor(h)).toEqual(expected);
});

test('odd values give the same results and side effects through every hook', async ({ onTestFinished }) => {
  const recipe = fc.tuple(fc.constantFrom(...ODD_VALUES), fc.integer({ min: 1, max: 100 }));
  const recipes = fc.sample(fc.array(recipe, { minLength: 1, maxLength: 2 }), {
    seed: 7,
    numRuns: 700,
    unbiased: true,
  });
  const plans = [...recipes.entries()];
  async function play(browser) {
    const page = await browser.visit(browser.site.page('<input>', { host: 'odd', path: '/odd' }));
    await page.type('input', 'a');
    return page.evaluate(makeOddCalls, plans);
  }
  const bare = await Headroom.start({ install: false });
  onTestFinished(() => bare.stop());
  const expected = await play(bare);
  expect(plans.length / expected.callCount).toBeGreaterThan(2 * ODD_VALUES.length);
  expect(expected.results.filter(({ log }) => log.length > 0).length).toBeGreaterThan(50);
  expect(await play(h)).toEqual(expected);
});

const CONSTRUCTORS = 'Request Worker SharedWorker WebSocket MediaRecorder RTCPeerConnection XMLHttpRequest Blob';

test('common functions stay native, constructors keep their identity, and nothing is thrown or left behind', async () => {
  const url = h.site.page(`<input><script>
    constructors = () => '${CONSTRUCTORS}'.split(' ').map((name) => window[name]);
    [atStart, globals, errors] = [constructors(), Object.keys(window), []];
    onerror = (message) => errors.push(message);
    var Event = function () { errors.push('Event was used'); }, CustomEvent = Event, JSON = {}, performance = {};
  </script>`);
  const page = await h.visit(url);
  await page.type('input', 'draft');
  await expectKept(h, url, 'unsaved-input');
  const observed = await page.evaluate(() => ({
    printed: [fetch, addEventListener, XMLHttpRequest.prototype.send, HTMLCanvasElement.prototype.getContext].map(
      String,
    ),
    isSame: constructors().every((now, i) => now === atStart[i]),
    added: Object.keys(window).filter((name) => /headroom/i.test(name)),
    errors,
  }));
  expect(observed).toEqual({
    printed: ['fetch', 'addEventListener', 'send', 'getContext'].map((name) => `function ${name}() { [native code] }`),
    isSame: true,
    added: [],
    errors: [],
  });
});

/** The scripts that have run in the page, in any world, that are not its own. */
async function foreignScripts(page) {
  const session = await page.createCDPSession();
  const found = [];
  session.on('Debugger.scriptParsed', ({ url }) => url.startsWith('chrome-extension:') && found.push(url));
  session.on(
    'Runtime.executionContextCreated',
    ({ context }) => context.name === 'Headroom' && found.push(context.name),
  );
  await session.send('Runtime.enable');
  await session.send('Debugger.enable');
  return found;
}

test('nothing runs in an ignored site and its tabs are kept, until it is no longer ignored', async () => {
  const url = h.site.page('<input><iframe srcdoc="<p>Inner"></iframe>');
  const page = await h.visit(url);
  expect(await foreignScripts(page)).not.toEqual([]);
  const popup = await h.openPopup();
  await press(popup, 'This site');
  await press(popup, 'Run nothing in this site, and keep its tabs');
  await expect.poll(async () => (await h.call('settings.get')).ignoreSites).toEqual([new URL(url).hostname]);
  await h.set({});

  const fresh = await h.visit(`${url}?fresh`);
  await fresh.click('input');
  await expectKept(h, `${url}?fresh`, 'ignored-site');
  expect(await h.reasons(`${url}?fresh`)).toEqual(['ignored-site']);
  expect(await foreignScripts(fresh)).toEqual([]);
  await h.set({ ignoreSites: [] });
  await expectFreed(h, `${url}?fresh`);
});
