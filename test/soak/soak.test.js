import { expect, test } from 'vitest';
import { MB } from '../../src/memory/units';
import { extensionsPage } from '../support/extensions-page.js';
import { Headroom } from '../support/headroom.js';
import { randomActions } from '../support/random-actions.js';

/** What a heap snapshot finds reachable. The heap's used size would include the garbage that a busy worker keeps making. */
async function workerHeapBytes(h) {
  await h.call('tabs.list');
  const session = await h.targets.connection.createSession(
    (await h.targets.list('service_worker')).find(({ url }) => url.includes(h.id)),
  );
  const chunks = [];
  session.on('HeapProfiler.addHeapSnapshotChunk', ({ chunk }) => chunks.push(chunk));
  await session.send('HeapProfiler.takeHeapSnapshot');
  await session.detach();
  const { snapshot, nodes } = JSON.parse(chunks.join(''));
  const fields = snapshot.meta.node_fields;
  return nodes.reduce((sum, value, i) => (fields[i % fields.length] === 'self_size' ? sum + value : sum), 0);
}

test('2,000 actions with worker stops lose no tab and no draft, log no error, and leave the heap flat', async ({
  onTestFinished,
}) => {
  const h = await Headroom.start({ settings: {} });
  onTestFinished(() => h.stop());
  const extensions = await extensionsPage(h);
  const drafts = [
    await h.openDraft(),
    await h.openDraft(h.site.page(`<iframe src="${h.site.page('<textarea></textarea>')}"></iframe>`)),
  ];
  // Only the times are shortened, and a budget is added. The rest are the shipped defaults.
  await h.set({ discardAfterMinutes: 0.02, protectRecentMinutes: 0, tabBudgetMB: 200 });
  const act = randomActions(h, 0.3, [extensions.url, ...drafts.map(({ url }) => url)]);
  const tabs = () => h.chrome('tabs.query', {});

  let expectedTabs = (await tabs()).length;
  const heap = [];
  for (let done = 0; done < 2000; ) {
    const name = await act();
    if (!name) continue;
    done++;
    expectedTabs += { open: 1, close: -1 }[name] ?? 0;
    // A stop would hide a leak, so the last stretch has none.
    if (done < 1000 && done % 40 === 0) await h.stopWorker();
    if (done === 1400 || done === 2000) heap.push(await workerHeapBytes(h));
  }

  await expect.poll(async () => (await tabs()).length).toBe(expectedTabs);
  expect((await tabs()).filter((tab) => tab.discarded && !tab.url)).toEqual([]);
  for (const { page } of drafts)
    expect(
      await page
        .frames()
        .at(-1)
        .$eval('textarea', ({ value }) => value),
    ).toBe('draft');
  expect((await h.call('activity.log')).filter(({ cause }) => cause !== 'other').length).toBeGreaterThan(20);
  expect(await extensions.errors()).toEqual([]);
  console.log(
    `Worker heap after 1,400 and 2,000 actions: ${heap.map((bytes) => (bytes / MB).toFixed(2)).join(' and ')} MB`,
  );
  expect(heap[1] - heap[0]).toBeLessThan(MB / 2);
});
