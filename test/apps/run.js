// Plays everyday stories in real web apps, and checks that Headroom's timer keeps the tabs that hold work and frees the
// rest. The apps, and how the stories are labelled, are in apps.js.
//
//   npm run test:apps [-- <regex of app/story>]
//
// With SCREENSHOTS=<folder>, it saves a picture of how each story ended.
import { mkdirSync, rmSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { Headroom } from '../support/headroom.js';
import { APPS } from './apps.js';
import { install } from './install.js';
import { Judge } from './judge.js';
import { failures, line, returnLine, score } from './report.js';
import { Servers } from './servers.js';
import { User } from './user.js';

function storiesOf(app) {
  return Object.entries({ keep: app.keep, free: app.free, spell: app.spells ?? {} }).flatMap(([expected, stories]) =>
    Object.entries(stories).map(([name, play]) => ({
      app,
      name: `${app.name}/${name}`,
      expected,
      play,
      isKnownLoss: app.knownLosses?.includes(name),
    })),
  );
}

async function screenshot(user, name) {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await user.page.screenshot({ path: join(folder, `${name.replace('/', '-')}.png`) });
}

/** Plays in a new tab, and hides it. */
async function playInTab(headroom, { app, name, play }) {
  const user = await User.at(headroom, app.origin);
  let error;
  let onReturn;
  try {
    onReturn = await play(user);
  } catch (thrown) {
    error = thrown;
  }
  await screenshot(user, name);
  await user.leave();
  return { tabId: user.tabId, error, onReturn: typeof onReturn === 'function' ? onReturn : undefined };
}

async function resultOf(judge, story, { tabId, error, onReturn }) {
  const verdict = error ? { error } : await judge.verdict(tabId).catch((error) => ({ error }));
  const comesBack = onReturn && (verdict.outcome === 'free' || verdict.outcome === 'doubt');
  if (!comesBack) await judge.close(tabId);
  const result = { ...story, ...verdict, tabId, onReturn: comesBack ? onReturn : undefined };
  console.log(line(result));
  return result;
}

/** This takes the focus, so it waits until every story has been played. */
async function checkReturn(headroom, judge, result) {
  try {
    await result.onReturn(await User.backAt(headroom, result.app.origin, await judge.currentId(result.tabId)));
  } catch (error) {
    result.returnError = error;
  }
  await judge.close(result.tabId);
  console.log(returnLine(result));
}

async function playAll(headroom, stories) {
  const judge = await Judge.of(headroom);
  const results = [];
  for (const app of new Set(stories.map((story) => story.app))) {
    const login = app.logIn && (await playInTab(headroom, { app, name: `${app.name}/log-in`, play: app.logIn }));
    if (login) await judge.close(login.tabId);
    for (const story of stories.filter((story) => story.app === app)) {
      const played = login?.error ? login : await playInTab(headroom, story);
      // The next story plays while this one waits for the timer.
      results.push(resultOf(judge, story, played));
    }
  }
  const all = await Promise.all(results);
  for (const result of all.filter(({ onReturn }) => onReturn)) await checkReturn(headroom, judge, result);
  return all;
}

async function main(pattern) {
  const stories = APPS.flatMap(storiesOf).filter(({ name }) => pattern.test(name));
  if (stories.length === 0) throw new Error(`No story matches ${pattern}`);
  const apps = [...new Set(stories.map((story) => story.app))];
  install(apps.flatMap((app) => app.packages ?? []));

  const servers = new Servers();
  for (const app of apps) await servers.serve(app);
  const headroom = await Headroom.start({
    settings: {},
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  // An interrupted run never reaches `stop`. Puppeteer ends the browser on exit, but the profile would stay.
  process.once('exit', () => rmSync(headroom.folder, { recursive: true, force: true, maxRetries: 5 }));
  try {
    const results = await playAll(headroom, stories);
    console.log([score(results), ...failures(results)].join('\n'));
    if (failures(results).length > 0) process.exitCode = 1;
  } finally {
    await headroom.stop();
    servers.stop();
  }
}

// By default a signal skips the exit handlers, which stop the servers.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

try {
  await main(new RegExp(process.argv[2] ?? ''));
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
