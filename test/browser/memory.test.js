import { describe, expect, test } from 'vitest';
import { resolveDump } from '../../src/memory/dump-graph';
import { readTraceDumps } from '../../src/memory/trace-reader';
import { MB } from '../../src/memory/units';
import { useHeadroom } from '../support/fixture.js';
import { recordMemoryTrace } from '../support/memory-trace.js';
import { onLinux, privateBytes, rendererPid } from '../support/processes.js';
import { until } from '../support/until.js';

const holding = (megabytes) => `<script>held = new Uint8Array(${megabytes} << 20).fill(1)</script>`;

describe.each([
  ['stable', 'estimated'],
  ['full', 'measured'],
])('%s build', (build, source) => {
  let h;
  useHeadroom({ build }, (started) => {
    h = started;
  });

  test('an open view is given the CPU load of the machine, unless the build lacks the permission', async () => {
    const { id } = (await h.call('graph.snapshot')).nodes.find(({ type }) => type === 'system');
    await h.open(h.site.page(`<title>Large</title>${holding(150)}`));
    const view = await h.view('dashboard.html#tabs');
    // Only a view's sampling reads an untouched tab this soon, and it reads the machine first.
    await view.waitForFunction(() => /Large.*\b1\d\d\sMB/s.test(document.body.innerText));
    await expect
      .poll(async () => (await h.call('graph.describe', id)).System.cpuLoad)
      .toEqual(build === 'full' ? expect.any(Number) : null);
  });

  test.runIf(onLinux)('two tabs in one process count it once, and free it only together', async () => {
    const second = h.site.page(holding(150), { host: 'shared' });
    const first = h.site.page(holding(150), { host: 'shared' });
    await (await h.visit(first)).evaluate((url) => void window.open(url), second);
    await h.loaded(second);
    await h.hideTabs();
    const processId = await h.mainProcessId(first);
    expect(await h.mainProcessId(second)).toBe(processId);

    for (const url of [first, second]) await h.weighed(url, 140);
    const pid = rendererPid(h.browser, processId);
    const rows = [await h.row(first), await h.row(second)];
    const [ids, actual] = [rows.map(({ tabId }) => tabId), privateBytes(pid)];
    const expectNear = (bytes) => expect(Math.abs(bytes / actual - 1)).toBeLessThan(0.15);
    expect(rows.map((row) => [row.memorySource, row.freedBytes])).toEqual([
      [source, 0],
      [source, 0],
    ]);
    expectNear(rows[0].memoryBytes + rows[1].memoryBytes);
    expectNear(await h.call('memory.freedBy', ids));

    await h.call('tabs.discardMany', ids);
    await until(() => privateBytes(pid) === 0);
    const [last, earlier] = await h.call('activity.log');
    expectNear(last.expectedBytes + earlier.expectedBytes);
  });

  test('the dump, the totals and the tabs agree', async () => {
    const url = await h.open(h.site.page(`${holding(80)}<iframe src="${h.site.page(holding(40))}"></iframe>`));
    await h.weighed(url, 140);
    const trace = await h.call('memory.dump');
    const dump = readTraceDumps(trace.traceEvents)[0].read();
    const root = resolveDump(dump).processes.get(await h.mainProcessId(url));
    const effective = [...root.children.values()].reduce((sum, node) => sum + node.effectiveSize, 0);
    expect(trace.metadata.skippedProviders).toEqual([]);
    expect(root.find('js_heap').size).toBeGreaterThan(60 * MB);
    expect(effective).toBeCloseTo(dump.process(await h.mainProcessId(url)).privateFootprintBytes, -2);

    const totals = await h.call('memory.totals');
    expect(totals.sites.find(({ site }) => url.includes(`//${site}:`)).memoryBytes).toBeGreaterThan(140 * MB);
    expect(totals.unattributedBytes > 10 * MB).toBe(source === 'measured');
  });

  test('dedicated, shared and service workers appear with their clients', async () => {
    const script = h.site.file('/worker.js', 'text/javascript', 'onactivate = () => clients.claim()');
    const html = `<script>own = new Worker('${script}'); shared = new SharedWorker('${script}'); navigator.serviceWorker.register('${script}')</script>`;
    const url = await h.open(h.site.page(html, { host: 'workers' }));
    const workers = async () => {
      const { nodes, edges } = await h.call('graph.snapshot');
      const frame = nodes.find((node) => node.type === 'frame' && node.url === url);
      return edges
        .filter(({ type, to }) => type === 'client' && to === frame.id)
        .map(({ from }) => from.split(':')[1])
        .sort();
    };
    await expect.poll(workers).toEqual(['dedicated', 'service', 'shared']);
    await h.targets.evaluate(url, 'own.terminate()');
    await expect.poll(workers).toEqual(['service', 'shared']);
  });

  test('a document in the back/forward cache is a frame with a size, until the tab goes back to it', async () => {
    const first = h.site.page('<p>Row'.repeat(20_000), { host: 'cache' });
    const page = await h.visit(first);
    await h.weighed(first, 30);
    await page.goto(h.site.page('<p>Next', { host: 'cache' }));
    const frameAt = async (url) =>
      (await h.call('graph.snapshot')).nodes.find((node) => node.type === 'frame' && node.url === url);
    await expect.poll(() => frameAt(first)).toMatchObject({ current: false, cached: true });
    const { id, processId } = await frameAt(first);
    const dump = resolveDump(readTraceDumps((await h.call('memory.dump')).traceEvents)[0].read());
    expect(dump.processes.get(processId).find(`frames/${id}`).effectiveSize).toBeGreaterThan(5 * MB);
    await page.goBack();
    await expect.poll(() => frameAt(first)).toMatchObject({ id, current: true, cached: false });
  });

  test("the browser's own processes are nodes where they can be measured, and the total counts tabs with no size", async () => {
    await h.open('chrome://version/');
    const kinds = (await h.call('graph.snapshot')).nodes.map(({ kind }) => kind);
    expect(['browser', 'gpu'].map((kind) => kinds.includes(kind))).toEqual(Array(2).fill(source === 'measured'));
    const unsized = (await h.call('tabs.list')).filter(({ memoryBytes }) => memoryBytes === null);
    expect((await h.call('memory.totals')).tabsWithoutSize).toBe(unsized.length);
    expect(unsized.length > 0 || source === 'measured').toBe(true);
  });

  test('a frozen tab keeps its figure across a worker stop, and is not woken for it', async () => {
    const url = await h.open(h.site.page(holding(100)));
    await h.weighed(url, 100);
    await h.freeze(url);
    await h.stopWorker();
    expect(await h.row(url)).toMatchObject({
      state: 'frozen',
      memorySource: source,
      memoryBytes: expect.toSatisfy((bytes) => bytes > 100 * MB),
    });
  });

  test.runIf(build === 'full')("effective sizes equal Chromium's own, in a real trace", async () => {
    await h.open(
      h.site.page(`${holding(10)}<canvas id=c></canvas><script>c.getContext('2d').fillRect(0, 0, 9, 9)</script>`),
      { active: true },
    );
    const dump = readTraceDumps(await recordMemoryTrace(h.targets))
      .at(-1)
      .read();
    const graph = resolveDump(dump);
    const compared = [...dump.processes].flatMap(([pid, { dumps }]) =>
      [...dumps.values()]
        .filter(({ name, scalars }) => scalars.has('effective_size') && !name.startsWith('global'))
        .map(({ name, scalars }) => ({
          name,
          theirs: scalars.get('effective_size').value,
          ours: graph.processes.get(pid).find(name)?.effectiveSize,
        })),
    );
    expect(compared.length).toBeGreaterThan(1000);
    const differing = compared.filter(({ ours, theirs }) => !(Math.abs(ours - theirs) <= Math.max(theirs / 100, 1024)));
    // Now and then Chromium gives a segment wholly to one of two owners that its trace lists as equals.
    expect(differing.filter(({ name }) => !name.startsWith('shared_memory'))).toEqual([]);
    expect(differing.length / compared.length).toBeLessThan(0.002);
  });
});
