import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Headroom } from '../support/headroom.js';
import { press, shows, textOf } from '../support/views.js';

/** The shipped defaults, in a browser that reports another machine. */
async function startOn(os, totalGB, availableMB) {
  const h = await Headroom.start({ install: false });
  onTestFinished(() => h.stop());
  const worker = join(h.extension, 'service-worker.js');
  const memory = JSON.stringify({ capacity: totalGB * 2 ** 30, availableCapacity: availableMB * 2 ** 20 });
  const machine = `chrome.system.memory.getInfo = async () => (${memory});
    chrome.runtime.getPlatformInfo = async () => ({ os: '${os}' });`;
  writeFileSync(worker, machine + readFileSync(worker, 'utf8'));
  await h.install({});
  return h;
}

test.each([
  ['win', 32, 19_000, 'Plenty of memory is free, so tabs wait about 4 hours.'],
  ['mac', 8, 950, 'Little memory is free, so tabs wait about 15 minutes.'],
  ['mac', 16, 340, 'Chrome cannot tell how much memory is free, so tabs wait about 1 hour.'],
  ['linux', 8, 0, 'Memory is low, so tabs wait only 10 minutes.'],
])('on %s with %i GB that reads %i MB, the popup begins "%s"', async (os, totalGB, availableMB, line) => {
  const popup = await (await startOn(os, totalGB, availableMB)).openPopup();
  await expect.poll(async () => (await textOf(popup, '.summary')).split('\n')[0]).toBe(line);
});

test('Options says what a typed delay comes to now, and the welcome page follows it', async () => {
  const h = await startOn('win', 32, 19_000);
  const options = await h.view('options.html');
  async function typeDelay(minutes) {
    await options.click('#discardAfterMinutes', { count: 3 });
    await options.keyboard.type(`${minutes}\n`);
  }
  for (const [minutes, text] of [
    [0, 'The timer is off.'],
    [15, 'Tabs wait 15 minutes, as you set.'],
    [30, 'so tabs wait about 2 hours.'],
  ]) {
    await typeDelay(minutes);
    await shows(options, text, '#wait-now');
  }
  const welcome = await h.view('welcome.html');
  await shows(welcome, 'after about 30 minutes: from 7.5 minutes when little memory is free, to 2 hours');
  await h.set({ adaptive: false });
  await shows(welcome, 'not looked at for 30 minutes are discarded');
});

test('a wake that low memory cuts short says why', async () => {
  const h = await startOn('linux', 8, 0);
  for (const url of [await h.open(), await h.open()]) await h.call('tabs.discard', (await h.tab(url)).id);
  const dashboard = await h.view('dashboard.html#tabs');
  await dashboard.locator('thead input[type=checkbox]').click();
  await press(dashboard, 'Wake selected');
  await shows(dashboard, '2 tabs were not woken, because memory is low.');
});

test('a size that leaves out a worker is shown as a lower bound', async () => {
  const h = await startOn('win', 16, 4096);
  const script = 'new Worker(URL.createObjectURL(new Blob(["held = new Uint8Array(200 << 20).fill(1)"])))';
  const url = await h.open(h.site.page(`<title>Busy</title><script>worker = ${script}</script>`));
  await expect.poll(() => h.row(url)).toMatchObject({ isLowerBound: true, delayCause: null });
  await shows(await h.openPopup(), '≥', '.heaviest');
});
