import { expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { heapProfileOf, minify, SHOP } from '../support/minified.js';
import { chooseFile, shows, violations } from '../support/views.js';

let h;
useHeadroom({}, (started) => {
  h = started;
});

test('a source map that is chosen after its profile names the rows', async () => {
  const { code, map } = minify(SHOP);
  const page = await h.view('dashboard.html#profiler');
  const names = () => page.$$eval('.report tbody td:last-child', (cells) => cells.map((cell) => cell.textContent));
  await chooseFile(page, h.file('app.heapprofile', heapProfileOf(code)));
  await shows(page, 'Add a source map');
  expect(await names()).not.toContain('declared');

  await chooseFile(page, h.file('vendor.js.map', map));
  await shows(page, 'is the source map of another script');
  await chooseFile(page, h.file('app.min.js.map', map));
  await expect.poll(names).toContain('declared');
  expect(await violations(page)).toEqual([]);
});
