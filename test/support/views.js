import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { until } from './until.js';

/** Waits for the button to be there and enabled. It points first, since a list moves until the pointer is over it. */
export async function press(page, name) {
  const button = page.locator(`::-p-aria([name="${name}"][role="button"])`).setWaitForStableBoundingBox(false);
  await button.hover();
  await button.click();
}

export const textOf = (page, selector = 'body') => page.$eval(selector, (element) => element.innerText);
export const shows = (page, text, selector = 'body') =>
  until(async () => (await textOf(page, selector).catch(() => '')).includes(text));

/** What axe-core finds, light and dark. */
export async function violations(page) {
  await page.evaluate(readFileSync('node_modules/axe-core/axe.min.js', 'utf8'));
  const found = [];
  for (const value of ['light', 'dark']) {
    await page.emulateMediaFeatures([
      { name: 'prefers-color-scheme', value },
      { name: 'prefers-reduced-motion', value: 'reduce' },
    ]);
    await page.waitForFunction(() => document.getAnimations().length === 0);
    const result = await page.evaluate('axe.run()');
    found.push(...result.violations.map(({ id, nodes }) => `${value} ${id}: ${nodes[0].html.slice(0, 160)}`));
  }
  return found;
}

/** Presses a button, and resolves with the path of the file that it saves. */
export async function downloadBy(h, page, name) {
  const downloadPath = mkdtempSync(join(h.folder, 'download-'));
  await h.targets.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath });
  await press(page, name);
  return join(
    downloadPath,
    await until(() => readdirSync(downloadPath).find((file) => !/^\.|\.crdownload$/.test(file))),
  );
}

export const chooseFile = async (page, path) => (await page.waitForSelector('input[type=file]')).uploadFile(path);

/** Opens every folded section. */
export async function unfold(page) {
  for (const summary of await page.$$('details:not([open]) > summary')) await summary.click();
}

/** Both clicks land on the same spot, whatever the first has moved there. */
export async function doubleClick(page, selector) {
  const element = await page.waitForSelector(selector);
  await element.hover();
  const { x, y } = await element.clickablePoint();
  for (const clickCount of [1, 2]) {
    await page.mouse.move(x, y);
    await page.mouse.down({ clickCount });
    await page.mouse.up({ clickCount });
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
}

/** Chrome acts on a key that the page leaves alone only if it comes with its native code. */
export async function pressEscape(page) {
  const session = await page.createCDPSession();
  const key = { key: 'Escape', code: 'Escape', windowsVirtualKeyCode: 27, nativeVirtualKeyCode: 27 };
  for (const type of ['rawKeyDown', 'keyUp']) await session.send('Input.dispatchKeyEvent', { type, ...key });
}

/** Whether a click at the middle of the first such element would reach it, without any scrolling. */
export const isInView = (page, selector) =>
  page.$eval(selector, (element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return width > 0 && element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  });
