// What Headroom must still know of a tab that it has not read yet. A view or a list of tabs would read it.
import { expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { until } from '../support/until.js';

let h;
useHeadroom({}, (started) => {
  h = started;
});

test('a tab that freezes first says what its document shows, and one with nothing to show is freed', async () => {
  const notifying = h.site.page('<p>Mail', { host: 'mail' });
  await h.targets.send('Browser.grantPermissions', {
    origin: new URL(notifying).origin,
    permissions: ['notifications'],
  });
  const plain = h.site.page();
  for (const url of [notifying, plain]) await h.freeze(await h.open(url));
  await h.runTimer();
  expect([await h.reasons(notifying), await h.isDiscarded(plain)]).toEqual([['notifications'], true]);
});

test('a tab that was only scrolled gets its place back after another program discards it', async () => {
  const url = h.site.page(`<div id="pane" style="position:fixed;inset:0;overflow:auto"></div>
    <script>fill = () => { pane.innerHTML = '<div style="height:20000px">Text</div>' }</script>`);
  const page = await h.visit(url);
  await page.evaluate('fill()');
  await page.mouse.move(200, 200);
  await page.mouse.wheel({ deltaY: 700 });
  await page.waitForFunction('pane.scrollTop === 700');
  await h.hideTabs();
  await until(async () => JSON.stringify(await h.chrome('storage.session.get', null)).includes('"top":700'));
  await h.chrome('tabs.discard', (await h.tab(url)).id);
  await h.discarded(url);
  await h.call('tabs.list');
  await h.activate(url);
  await h.loaded(url);
  const again = await h.targets.attach(url);
  await again.evaluate('fill()');
  await expect.poll(() => again.evaluate('pane.scrollTop')).toBe(700);
});
