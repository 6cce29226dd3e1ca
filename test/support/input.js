import { until } from './until.js';

/** Clicks near the top left corner. A frame in another process takes no clicks until it has been drawn. */
export function clickCorner(page) {
  return until(async () => {
    await page.mouse.click(30, 20);

    const innermost = page.frames().slice(1).at(-1);
    return !innermost || innermost.evaluate('document.activeElement !== document.body');
  });
}
