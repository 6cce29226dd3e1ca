import { beforeAll, expect, test } from 'vitest';
import { Headroom } from './headroom.js';

const expectDiscarded = (h, url) =>
  expect.poll(async () => ((await h.isDiscarded(url)) ? 'discarded' : h.reasons(url))).toBe('discarded');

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
  await expectDiscarded(h, url);
}

const STAGING_MS = 300_000;

/** Plays every case in a tab of its own, in a browser of their own. `judge` then runs the timer once for all. */
function stageAll(options, cases, judge) {
  const staged = { urls: new Map(), failures: new Map() };
  beforeAll(async () => {
    // These cases open many tabs, and drawing the tab strip for each is a tenth of their cost.
    const h = await Headroom.start({ ...options, args: ['--kiosk', ...(options?.args ?? [])] });
    for (const [name, html, act] of cases) {
      const url = h.site.page(typeof html === 'function' ? html(h) : html);
      staged.urls.set(name, url);
      await act(await h.visit(url), h).catch((error) => staged.failures.set(name, error));
    }
    await h.hideTabs();
    Object.assign(staged, { h, rows: await judge(h) });
    return () => h.stop();
  }, STAGING_MS);
  return (name) => {
    if (staged.failures.has(name)) throw staged.failures.get(name);
    return { ...staged, url: staged.urls.get(name) };
  };
}

/** Each case is `[name, page, what the user does, reason]`. The page is HTML, or a function of the browser. */
export function testKept(cases, options) {
  const resultOf = stageAll(options, cases, async (h) => {
    // A mere doubt must not be what keeps these, and a page in doubt is asked about leaving only when it is to go.
    await h.set({ maybeUnsavedAfterMinutes: 0.002 });
    await h.runTimer();
    return h.call('tabs.list');
  });
  test.each(cases.map(([name, , , reason = 'unsaved-input']) => [name, reason]))('%s', async (name, reason) => {
    const { h, url, rows } = resultOf(name);
    const { id, discarded } = await h.tab(url);
    expect(discarded).toBe(false);
    expect(rows.find(({ tabId }) => tabId === id).keptBecause).toContain(reason);
  });
}

export function testFreed(cases, options) {
  const resultOf = stageAll(options, cases, (h) => h.set({ discardAfterMinutes: 0.002 }));
  test.each(cases.map(([name]) => name))('%s', async (name) => {
    const { h, url } = resultOf(name);
    await expectDiscarded(h, url);
  });
}

/** Each case is `[name, page, what the user does, rule]`. Only the doubt keeps these from the timer. */
export function testInDoubt(cases, options) {
  const resultOf = stageAll(options, cases, (h) => h.runTimer());
  test.each(cases.map(([name, , , rule]) => [name, rule]))('%s', async (name, rule) => {
    const { h, url } = resultOf(name);
    await expect.poll(() => h.row(url)).toMatchObject({ state: 'hidden', keptBecause: ['maybe-unsaved'], rule });
  });
}

/** Each case is `[name, page, what the user does, stake]`. Nothing else keeps these. */
export function testStakes(cases, options) {
  const resultOf = stageAll(options, cases, () => undefined);
  test.each(cases.map(([name, , , stake]) => [name, stake]))('%s: %i', async (name, stake) => {
    const { h, url } = resultOf(name);
    await expect.poll(() => h.row(url)).toMatchObject({ stake, keptBecause: stake > 0 ? ['maybe-unsaved'] : [] });
  });
}
