// Usage: npm run screenshots [-- --all] [-- --language=CODE]
// Redraws the pictures in the docs. With --all, puts every view at 3, 40 and 300 tabs, light and dark, in out/screenshots.
// With a language, it does so at 40 tabs in a folder of that name. Chromium needs its language packs for that.

import { mkdirSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { Headroom } from '../test/support/headroom.js';
import { openSampleTabs } from '../test/support/sample-tabs.js';
import { press, unfold } from '../test/support/views.js';
import { shootLeak } from './leak-screenshots.js';

const { values } = parseArgs({ options: { all: { type: 'boolean' }, language: { type: 'string' } } });
const { language = '' } = values;
const all = values.all || language !== '';
const folder = all ? `out/screenshots/${language}` : 'docs/images';
const VIEWS = {
  graph: 'dashboard.html#graph',
  tabs: 'dashboard.html#tabs',
  activity: 'dashboard.html#activity',
  options: 'options.html',
  welcome: 'welcome.html',
};
const REPORTS = ['top', 'flame', 'calls'];
const IN_DOCS = ['popup', 'graph', 'tabs'];

async function shoot(page, name, count) {
  if (name === 'options') await unfold(page);
  await delay(1200);
  for (const value of all ? ['light', 'dark'] : ['light']) {
    await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]);
    await delay(300);
    await page.screenshot({
      path: `${folder}/${all ? `${name}-${count}-${value}` : name}.png`,
      fullPage: name === 'options' || name === 'welcome',
    });
  }
  await page.close();
}

mkdirSync(folder, { recursive: true });
for (const count of values.all ? [3, 40, 300] : [40]) {
  const h = await Headroom.start({
    settings: { siteRules: [{ pattern: 'example.com', discardAfterMinutes: 5 }] },
    language,
  });
  await h.chrome('tabs.remove', (await h.tab('about:blank')).id);
  const urls = await openSampleTabs(h, count, Math.min(count, 30 + count / 20));
  await h.activate(urls[0]);
  await (await h.targets.attach(urls[0])).type('textarea', 'draft');
  await h.activate(urls[3]);
  const sketch = await h.targets.attach(urls[3]);
  await sketch.evaluate(() => document.body.replaceChildren(document.createElement('canvas')));
  await sketch.click('canvas');
  await h.control.evaluate(() => {
    document.title = 'Headroom';
  });
  await h.chrome('tabs.update', (await h.tab(urls[2])).id, { pinned: true });
  for (const url of urls.slice(7, 11)) await h.call('tabs.discard', (await h.tab(url)).id);
  await h.activate(urls[1]);
  await h.call('tabs.list');
  await shoot(await h.openPopup(), 'popup', count);
  if (all) {
    const popup = await h.openPopup();
    await press(popup, await h.chrome('i18n.getMessage', 'this_site'));
    await shoot(popup, 'popup-menu', count);
  }
  for (const [name, path] of Object.entries(VIEWS))
    if (all || IN_DOCS.includes(name)) await shoot(await h.view(path), name, count);
  await h.call('profiles.take');
  for (const name of all ? REPORTS : []) {
    const page = await h.view('dashboard.html#profiler');
    await (await page.waitForSelector('.sources li button')).click();
    await press(page, await h.chrome('i18n.getMessage', `report_${name}`));
    await shoot(page, name, count);
  }
  await h.stop();
}
await shootLeak((page, name) => shoot(page, name, 'leak'), language);
