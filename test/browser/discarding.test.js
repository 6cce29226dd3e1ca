import { describe, expect, test } from 'vitest';
import { useHeadroom } from '../support/fixture.js';
import { onLinux, rendererPid } from '../support/processes.js';
import { hang } from '../support/site.js';
import { until } from '../support/until.js';

const TONE =
  '<script>const audio = new AudioContext(), tone = audio.createOscillator(); tone.connect(audio.destination); tone.start()</script>';

describe.each([
  ['without processes', 'stable', []],
  ['with processes', 'full', []],
  ['when a discard keeps the tab id', 'stable', ['--enable-features=WebContentsDiscard']],
])('%s', (_, build, args) => {
  let h;
  const launch = { args: [...args, '--autoplay-policy=no-user-gesture-required'] };
  useHeadroom({ build, ...launch }, (started) => {
    h = started;
  });

  test('the timer discards a hidden tab, its renderer exits, and it comes back whole', async () => {
    const url = h.site.page('<title>Article</title><div style="height:5000px">Long text</div>');
    const page = await h.visit(url);
    await page.mouse.wheel({ deltaY: 900 });
    await page.waitForFunction(() => scrollY === 900);
    await h.hideTabs();
    const [{ id }, processId] = [await h.row(url), await h.mainProcessId(url)];
    if (onLinux) expect(rendererPid(h.browser, processId)).toBeDefined();

    await h.set({ discardAfterMinutes: 0.03 });
    await h.discarded(url);
    expect(await h.row(url)).toMatchObject({ id, state: 'discarded', title: 'Article', discardCount: 1 });
    expect((await h.call('graph.snapshot')).nodes.filter((node) => node.processId === processId)).toEqual([]);
    if (onLinux) await until(() => !rendererPid(h.browser, processId));

    await h.activate(url);
    await h.loaded(url);
    expect(await h.row(url)).toMatchObject({ id, state: 'active', url });
    const back = await h.targets.attach(url);
    await expect.poll(() => back.evaluate(() => [document.body.textContent, scrollY])).toEqual(['Long text', 900]);
  });

  test('every protected kind stays through the timer and low memory, until its protection lapses', async () => {
    const kept = {
      pinned: await h.open(h.site.page(), { pinned: true }),
      'not-auto-discardable': await h.open(),
      'not-web': await h.open('chrome://version/'),
      'not-committed': h.site.page(hang),
      active: h.site.page(),
      audible: await h.open(h.site.page(TONE), { active: true }),
    };
    await h.chrome('tabs.update', (await h.tab(kept['not-auto-discardable'])).id, { autoDiscardable: false });
    await h.chrome('tabs.create', { url: kept['not-committed'], active: false });
    await until(async () => (await h.tab(kept.audible)).audible);
    await h.hideTabs();
    await h.chrome('windows.create', { url: kept.active, focused: false });

    await h.runTimer();
    const victim = await h.open();
    await h.set({ keepFreeMB: 10_000_000 });
    await h.discarded(victim);
    for (const [reason, url] of Object.entries(kept)) {
      expect(await h.isDiscarded(url), reason).toBe(false);
      expect(await h.reasons(url)).toContain(reason);
    }

    await h.set({ keepFreeMB: 0, discardAfterMinutes: 0.002 });
    await h.chrome('tabs.update', (await h.tab(kept.pinned)).id, { pinned: false });
    await h.discarded(kept.pinned);
  });

  test('an alarm wakes the stopped worker for a discard', async () => {
    const url = await h.open();
    const { visibilityChangedAt } = await h.row(url);
    await h.set({ discardAfterMinutes: (Date.now() - visibilityChangedAt + 5000) / 60_000 });
    await until(() => h.chrome('alarms.get', 'due'));
    await h.stopWorker();
    await h.discarded(url);
    expect((await h.row(url)).discardCount).toBe(1);
  });
});
