// The memory that discarding 60 mixed tabs gives back, against closing them.
import { setTimeout as delay } from 'node:timers/promises';
import { Headroom } from '../test/support/headroom.js';
import { browserPids, privateBytes } from '../test/support/processes.js';
import { openSampleTabs } from '../test/support/sample-tabs.js';
import { until } from '../test/support/until.js';
import { MB, median } from './report.js';

async function bytesFreedBy(action) {
  const h = await Headroom.start();
  const total = () => browserPids(h.browser).reduce((sum, pid) => sum + privateBytes(pid), 0);
  const webTabs = (query) => h.chrome('tabs.query', { url: 'http://*/*', ...query });
  await openSampleTabs(h, 60);
  await delay(15_000);
  const before = total();
  if (action === 'close')
    await h.chrome(
      'tabs.remove',
      (await webTabs()).map(({ id }) => id),
    );
  else await h.set({ discardAfterMinutes: 0.01 });
  await until(async () => (await webTabs({ discarded: false })).length === 0);
  await delay(8000);
  const freed = before - total();
  await h.stop();
  return freed;
}

export async function givenBack() {
  const runs = [];
  for (let i = 0; i < 3; i++) runs.push([await bytesFreedBy('discard'), await bytesFreedBy('close')]);
  const share = median(runs.map(([discarded, closed]) => discarded / closed));
  return [
    [
      'Memory given back from 60 mixed tabs, against closing the same tabs',
      `${(share * 100).toFixed(1)}% (of ${Math.round(median(runs.map(([, closed]) => closed)) / MB)} MB)`,
    ],
  ];
}
