import { until } from './until.js';

/** A frame in another process takes no mouse input until it has been drawn. */
export function reachFrames(page) {
  let nudge = 0;
  return until(async () => {
    await page.mouse.move(30 + (nudge++ % 2), 20);
    const innermost = page.frames().slice(1).at(-1);
    return !innermost || innermost.evaluate('document.documentElement.matches(":hover")');
  });
}

/** Clicks near the top left corner, in whichever frame is there. */
export async function clickCorner(page) {
  await reachFrames(page);
  await page.mouse.click(30, 20);
}
