import { expect } from 'vitest';

/** Hides the tab, and checks that the timer leaves it, for this reason. */
export async function expectKept(h, url, reason) {
  await h.hideTabs();
  await h.runTimer();
  expect(await h.isDiscarded(url)).toBe(false);
  expect(await h.reasons(url)).toContain(reason);
}

/** Hides the tab, and checks that the timer takes it. */
export async function expectFreed(h, url) {
  await h.hideTabs();
  await h.set({ discardAfterMinutes: 0.002 });
  await expect.poll(async () => ((await h.isDiscarded(url)) ? 'discarded' : h.reasons(url))).toBe('discarded');
}
