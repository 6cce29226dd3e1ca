import { setTimeout as delay } from 'node:timers/promises';
import { Headroom } from '../../test/support/headroom.js';
import { privateBytes, rendererPid } from '../../test/support/processes.js';

/** The counts behind a process's estimate, read back from a detailed dump. */
function signalsOf(trace, pid) {
  const { allocators } = trace.traceEvents.find((event) => event.ph === 'v' && event.pid === pid).args.dumps;
  const signals = {};
  for (const [name, { attrs }] of Object.entries(allocators)) {
    if (!/^(base|js_heap|frames|workers)$/.test(name)) continue;
    for (const [signal, { units, value }] of Object.entries(attrs)) {
      if (units === 'objects') signals[signal] = (signals[signal] ?? 0) + Number.parseInt(value, 16);
    }
  }
  return signals;
}

/** Opens each page without `chrome.processes`, and sets Headroom's estimate beside what Linux says once all are hidden. */
export async function observePages(makePages, { shown }) {
  const h = await Headroom.start();
  const urls = new Map();
  for (const [name, html] of Object.entries(makePages(h.site))) {
    urls.set(name, await h.open(h.site.page(html), { active: shown }));
    await delay(html.includes('src=') ? 1500 : 400);
  }
  await h.hideTabs();
  // Chrome collects a hidden page's garbage after some seconds, which must not fall between the two readings.
  await delay(25_000);
  const [trace, tabs] = [await h.call('memory.dump'), await h.call('tabs.list')];
  const observations = [];
  for (const [name, url] of urls) {
    const processId = await h.mainProcessId(url);
    const estimate = tabs.find((tab) => tab.url === url).memoryBytes;
    observations.push({
      name,
      shown,
      estimate,
      actual: privateBytes(rendererPid(h.browser, processId)),
      signals: signalsOf(trace, processId),
    });
  }
  await h.stop();
  return observations;
}
