// What both tools repeat.
import { setTimeout as sleep } from 'node:timers/promises';

export async function iteration(page) {
  for (const button of ['#mount', '#unmount']) {
    await page.click(button);
    await sleep(150);
  }
}
