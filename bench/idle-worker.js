// The worker with 500 tabs: how long it takes to start, and what it costs while the browser is idle.
import { setTimeout as delay } from 'node:timers/promises';
import { Headroom } from '../test/support/headroom.js';
import { browserPids, cpuMilliseconds, isExtensionProcess } from '../test/support/processes.js';
import { openManyTabs } from '../test/support/sample-tabs.js';
import { median } from './report.js';

const BEATS = 5;

/** The newest reading of any page that the worker has stored. */
async function lastInspection(h) {
  const records = Object.values(await h.chrome('storage.session.get', null));
  return Math.max(...records.map(({ data }) => data?.state?.inspectedAt ?? 0));
}

export async function idleWorker() {
  const h = await Headroom.start({ settings: {} });
  await openManyTabs(h, 500, 25);
  await delay(30_000);

  const starts = [];
  for (let i = 0; i < 7; i++) {
    await h.stopWorker();
    await delay(1500);
    const sendAndTime = async () => {
      const start = performance.now();
      // The answer comes only once the graph is complete.
      await chrome.runtime.sendMessage({ service: 'settings', method: 'get' });
      return performance.now() - start;
    };
    starts.push(await h.control.evaluate(sendAndTime));
  }

  await delay(35_000);
  const inspectedBefore = await lastInspection(h);
  const pid = browserPids(h.browser).find(isExtensionProcess);
  const costs = [];
  for (let i = 0; i < BEATS; i++) {
    await delay((await h.chrome('alarms.get', 'heartbeat')).scheduledTime - Date.now() - 500);
    const before = cpuMilliseconds(pid);
    await delay(2500);
    costs.push(cpuMilliseconds(pid) - before);
  }

  // Counted separately, since the listener runs in the process whose CPU is measured.
  await h.control.evaluate(() => {
    globalThis.alarms = 0;
    chrome.alarms.onAlarm.addListener(() => globalThis.alarms++);
  });
  const start = Date.now();
  await delay(3 * 33_000);
  const perMinute = (await h.control.evaluate('alarms')) / ((Date.now() - start) / 60_000);
  const touched = (await lastInspection(h)) > inspectedBefore;
  await h.stop();
  return [
    [
      'Wake-ups of an idle browser with ample memory',
      `${perMinute.toFixed(1)} a minute; ${touched ? 'some touch' : 'none touches'} a page`,
    ],
    ['Worker CPU per idle wake-up, 500 tabs', `${median(costs).toFixed(0)} ms`],
    ['Cold start to a complete graph, 500 tabs mostly discarded', `${median(starts).toFixed(0)} ms`],
  ];
}
