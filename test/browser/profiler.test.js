import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MB } from '../../src/memory/units';
import { openFile } from '../../src/profile/open-file';
import { select } from '../../src/profile/reports/selection';
import { analyse, sourceOf } from '../support/analyse.js';
import { APP_FUNCTIONS, appProfile, elfFile, LIBRARY_FUNCTIONS } from '../support/elf.js';
import { useHeadroom } from '../support/fixture.js';
import { saveSnapshot } from '../support/heap-snapshots.js';
import { recordMemoryTrace } from '../support/memory-trace.js';
import { hasGo, pprofTop } from '../support/pprof.js';
import { until } from '../support/until.js';
import { chooseFile, downloadBy, press, shows, textOf, violations } from '../support/views.js';

let h;
useHeadroom({}, (started) => {
  h = started;
});

const firstName = (page) => textOf(page, '.report tbody td:last-child').catch(() => undefined);

async function drop(page, ...files) {
  const session = await page.createCDPSession();
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 700, y: 500, data });
}

test('the diff of two real V8 profiles puts the leaking function first', async () => {
  const app = await h.visit(
    h.site.page(`<script>
      const kept = [];
      function buildCache() { for (let i = 0; i < 600; i++) kept.push(new Array(5000).fill(i)); }
      function leakRows() { for (let i = 0; i < 150; i++) kept.push(new Array(5000).fill(i)); }
    </script>`),
  );
  const session = await app.createCDPSession();
  await session.send('HeapProfiler.startSampling', { samplingInterval: 4096 });
  const record = async (name, call) => {
    await app.evaluate(call);
    return h.file(name, JSON.stringify((await session.send('HeapProfiler.getSamplingProfile')).profile));
  };
  const [before, after] = [
    await record('before.heapprofile', 'buildCache()'),
    await record('after.heapprofile', 'leakRows()'),
  ];

  const page = await h.view('dashboard.html#profiler');
  await chooseFile(page, before);
  await shows(page, 'V8 heap profile');
  await drop(page, after);
  await page.waitForSelector('.report[aria-label="after.heapprofile"]');
  await expect.poll(() => firstName(page)).toBe('buildCache');
  await page.select('.report select', await page.$eval('.report option:last-child', ({ value }) => value));
  await expect.poll(() => firstName(page)).toBe('leakRows');
  expect(await violations(page)).toEqual([]);

  await h.targets.send('Browser.grantPermissions', { permissions: ['clipboardReadWrite', 'clipboardSanitizedWrite'] });
  await press(page, 'Copy as text');
  await shows(page, 'Copied.');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/cum% {2}name\n.*leakRows\n/);
  await press(page, 'Flame graph');
  await shows(page, 'leakRows', '.flame');
  await press(page, 'Call graph');
  await page.waitForSelector('.calls ::-p-text(leakRows)');
  expect(await violations(page)).toEqual([]);
  await press(page, 'Top');
  await page.type('input[aria-label^=Ignore]', 'leak');
  await expect.poll(() => textOf(page, '.report')).not.toMatch(/leakRows|of \d/);
});

test('real snapshots show the detached nodes that grew and what holds them, and a timeline who allocated', async () => {
  const app = await h.visit(
    h.site.page(`<script>
      class DialogCache { closed = []; }
      window.dialogs = new DialogCache();
      function closeDialogs() {
        for (let i = 0; i < 2000; i++) dialogs.closed.push(Object.assign(document.createElement('dialog'), { rows: new Array(200).fill(i) }));
      }
    </script>`),
  );
  const session = await app.createCDPSession();
  const before = await saveSnapshot(session, h.file('before.heapsnapshot', ''));
  await session.send('HeapProfiler.startTrackingHeapObjects', { trackAllocations: true });
  await app.evaluate('closeDialogs()');
  const timeline = await saveSnapshot(session, h.file('a.heaptimeline', ''), 'HeapProfiler.stopTrackingHeapObjects');
  const after = await saveSnapshot(session, h.file('after.heapsnapshot', ''));

  const page = await h.view('dashboard.html#profiler');
  await chooseFile(page, before);
  await shows(page, 'V8 heap snapshot', '.report');
  await drop(page, after);
  const base = await page.waitForSelector('.report[aria-label="after.heapsnapshot"] option::-p-text(before)');
  await (await base.evaluateHandle((option) => option.parentElement)).select(await base.evaluate(({ value }) => value));
  await expect.poll(() => firstName(page)).toMatch(/array/i);
  await press(page, 'Detached <dialog>');
  await shows(page, 'What keeps Detached <dialog> alive');
  expect(await textOf(page, '.retaining-path ol')).toMatch(
    /\.dialogs → DialogCache.*\.closed → Array.*Detached <dialog>/s,
  );
  expect(await violations(page)).toEqual([]);
  await press(page, 'Flame graph');
  await shows(page, 'DialogCache', '.flame');

  await drop(page, timeline);
  await shows(page, 'V8 allocation timeline', '.report');
  await shows(page, 'closeDialogs', '.report tbody');
});

test('a real memory trace opens as a tree, and a file of another kind says what it is', async () => {
  const traceEvents = await recordMemoryTrace(h.targets);
  const chromiumsTotal = traceEvents
    .flatMap(({ args }) => Object.entries(args?.dumps?.allocators ?? {}))
    .filter(([name]) => !name.includes('/'))
    .reduce((sum, [, { attrs }]) => sum + Number.parseInt(attrs?.effective_size?.value ?? '0', 16), 0);
  const json = JSON.stringify({ traceEvents });
  expect((await analyse(json)).total / chromiumsTotal).toBeCloseTo(1, 2);

  const trace = h.file('trace.json', json);
  const page = await h.view('dashboard.html#profiler');
  await chooseFile(page, h.file('a.heapsnapshot', '{"snapshot":{}}'));
  await shows(page, 'This heap snapshot is damaged');
  await chooseFile(page, trace);
  await shows(page, 'Chrome memory trace', '.report');
  await press(page, 'Dump tree');
  await (await page.waitForSelector('[aria-expanded=false]')).click();
  await shows(page, 'malloc', '.report tbody');
  expect(await violations(page)).toEqual([]);
});

test('programs name the frames of a profile, and one that cannot leaves it open', async () => {
  const profile = h.file('app.heap', appProfile());
  const app = h.file('app', elfFile({ functions: APP_FUNCTIONS }));
  const library = h.file('libgrow.so', elfFile({ functions: LIBRARY_FUNCTIONS }));
  const page = await h.view('dashboard.html#profiler');
  const add = async (path) => (await page.waitForSelector('.naming input')).uploadFile(path);
  await chooseFile(page, profile);
  await add(h.file('notes.txt', 'Hello'));
  await shows(page, 'is not an ELF file', '.report [role=alert]');
  expect(await firstName(page)).toBe('app+0x100f');
  expect(await violations(page)).toEqual([]);

  await add(app);
  await expect.poll(() => firstName(page)).toBe('shop::Cart::add');
  expect(await page.$('.report [role=alert]')).toBeNull();
  await shows(page, 'The rest are in libgrow.so.1.2', '.naming');
  await drop(page, library);
  await shows(page, '5 of 5', '.naming');

  await (await page.$('.sources input[type=file]')).uploadFile(h.file('second.heap', appProfile()), library);
  await page.waitForSelector('.report[aria-label="second.heap"]');
  await shows(page, '1 of 5', '.naming');
  await drop(page, app, h.file('third.heap', appProfile()));
  await page.waitForSelector('.report[aria-label="third.heap"]');
  await expect.poll(() => firstName(page)).toBe('shop::Cart::add');
});

test('live profiles are taken, recorded, kept across a worker stop, and exported', async () => {
  const url = await h.open(
    h.site.page('<title>Heavy</title><script>held = new Uint8Array(120 << 20).fill(1)</script>'),
  );
  const page = await h.view('dashboard.html#profiler');
  await h.weighed(url, 120);
  await press(page, 'Take a profile');
  await expect.poll(() => firstName(page)).toBe('JS heap');
  await shows(page, 'page Heavy', '.report');
  const saved = await openFile(new Blob([readFileSync(await downloadBy(h, page, 'Export pprof'))]));
  expect(select(saved.profile, {}).total).toBe((await h.call('profiles.list'))[0].totalBytes);
  const { trace } = await openFile(new Blob([readFileSync(await downloadBy(h, page, 'Export trace'))]));
  // The recorded dump, and a fresh one.
  expect(trace.seconds).toHaveLength(2);

  await page.click('[name=everyMinutes]', { count: 3 });
  await page.keyboard.type('0.05\n');
  await shows(page, 'Stop recording');
  await until(async () => (await h.call('profiles.list')).length > 1);
  await h.stopWorker();
  await until(async () => (await h.call('profiles.list')).length > 2);
  await press(page, 'Stop recording');
  expect((await h.call('profiles.list')).slice(0, 3).map(({ number, trigger }) => `${number} ${trigger}`)).toEqual([
    '1 manual',
    '2 interval',
    '3 interval',
  ]);

  const exported = Buffer.from(await h.call('profiles.export'), 'base64');
  const { total } = select((await openFile(new Blob([exported]))).profile, {});
  // The two are separate readings.
  expect(Math.abs(total / (await h.row(url)).memoryBytes - 1)).toBeLessThan(0.1);
  if (hasGo) expect(pprofTop(h.file('live.pb.gz', exported)).total).toBe(total);
});

test('a page that changes its title and route is still one page in a comparison', async () => {
  const app = await h.visit(
    h.site.page('<title>Inbox (1)</title><script>held = new Uint8Array(60 << 20).fill(1)</script>'),
  );
  await h.weighed(app.url(), 60);
  const exported = async () => Buffer.from(await h.call('profiles.export'), 'base64');
  const before = await exported();
  await app.evaluate(`document.title = 'Inbox (2)'; history.pushState(null, '', '/message/2')`);
  await until(async () => (await h.call('tabs.list')).some(({ title, url }) => /\(2\).*\/2$/.test(title + url)));

  const after = await exported();
  expect(JSON.stringify((await analyse(after)).report.rows)).toMatch(/frame [^"]+\/message\/2/);
  const { rows } = (await analyse(after, { base: sourceOf('base', before), focus: 'Inbox', showSmall: true })).report;
  expect(rows.filter(({ name, cum }) => name.includes('(1)') || Math.abs(cum) > 30 * MB)).toEqual([]);
});

test('a leaking hidden tab is flagged with no view open, and a sawtooth one is not', { tags: 'slow' }, async () => {
  const growing = (title, limit) =>
    h.site.page(`<title>${title}</title><script>let kept = []; setInterval(() => {
      kept.push(new Uint8Array(4 << 20).fill(1));
      if (kept.length === ${limit}) for (const { buffer } of kept.splice(0)) buffer.transfer(0);
    }, 1000)</script>`);
  const [leaking, sawtooth] = [growing('Leaking', 200), growing('Sawtooth', 9)];
  // An untouched tab is first read after a minute, by when Chrome has all but stopped its timers.
  for (const url of [leaking, sawtooth]) await (await h.visit(url)).mouse.click(10, 10);
  await h.hideTabs();
  // Asking Headroom would take readings, so watch what it has stored by itself.
  const { id } = await h.tab(leaking);
  const storedPoints = async () =>
    Object.values(await h.chrome('storage.session.get', null)).find(({ data }) => data?.state?.tabId === id)?.data.data
      .trend?.values.points.length;
  await until(async () => (await storedPoints()) >= 6, 90_000);
  await expect.poll(async () => (await h.row(leaking)).leak?.bytesPerMinute / MB).toBeGreaterThan(100);
  await expect.poll(async () => (await h.row(sawtooth)).leak).toBeNull();

  const popup = await h.openPopup();
  await shows(popup, 'Growing by', '.heaviest li');
  await expect.poll(async () => (await popup.$$('.heaviest .sparkline')).length).toBe(1);
  await press(popup, 'Discard Leaking');
  await h.discarded(leaking);
});
