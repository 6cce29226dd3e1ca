import { expect, test } from 'vitest';
import { plantedIn, serveApp } from '../support/leaky-apps.js';
import { recordAsJson } from '../support/record.js';

const STEPS = `export async function iteration(page) {
  await page.locator('#open').click();
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 50))));
  await page.click('#close');
}`;

async function record(url, ...flags) {
  const { report, stderr } = await recordAsJson(url, ['--repeat', '7', ...flags], { 'steps.mjs': STEPS });
  expect(report, stderr).not.toBe('');
  return report;
}

test.each([
  ['react', 'development'],
  ['react', 'production'],
  ['vue', 'development'],
  ['vue', 'production'],
])('each leak of a %s app in %s is one finding at its line', { tags: 'slow', timeout: 300_000 }, async (app, mode) => {
  const { leaking, mended, outDir } = await serveApp(app, mode);
  // This build writes source maps, and does not name them.
  const flags = app === 'react' && mode === 'production' ? ['--symbols', outDir] : [];
  const { leaks } = await record(leaking, ...flags);
  const origins = leaks.map(({ origin }) => origin.replace(/.*\/(?=src\/)/, ''));
  expect(origins.sort(), JSON.stringify(leaks, null, 1)).toEqual(plantedIn(app).sort());
  expect(await record(mended, '--fail-on-leak', '--fail-on-error')).toMatchObject({
    leaks: [],
    pageErrors: [],
    status: 0,
  });
});
