// How quickly the popup draws, and how smoothly the dashboard pans.
import { setTimeout as delay } from 'node:timers/promises';
import { Headroom } from '../test/support/headroom.js';
import { openManyTabs } from '../test/support/sample-tabs.js';
import { median, printMachine, printTable } from './report.js';

async function popupMs(h, stopWorker) {
  const times = [];
  for (let i = 0; i < 7; i++) {
    if (stopWorker) await h.stopWorker();
    await delay(1000);
    const popup = await h.openPopup();
    times.push(await popup.evaluate(() => performance.getEntriesByName('graph-drawn')[0].startTime));
    await popup.close();
  }
  return `${Math.round(median(times))} ms`;
}

const h = await Headroom.start({ settings: {} });
await openManyTabs(h, 150, 40);
await delay(5000);
const rows = [
  ['Popup to `graph-drawn`, 150 tabs, worker awake', await popupMs(h, false)],
  ['The same, worker asleep', await popupMs(h, true)],
];

await openManyTabs(h, 850, 20);
const page = await h.view('dashboard.html');
await page.click('.toolbar input[type=checkbox]');
await delay(3000);
const frames = await page.evaluate(async () => {
  const times = [];
  for (let i = 0; i < 300; i++) {
    document.querySelector('.graph').dispatchEvent(new WheelEvent('wheel', { deltaY: 20, bubbles: true }));
    times.push(await new Promise(requestAnimationFrame));
  }
  return times
    .slice(1)
    .map((time, i) => time - times[i])
    .sort((a, b) => a - b);
});
rows.push([
  'Frame time while panning 1,000 unfolded tabs: median, 95th percentile',
  `${median(frames).toFixed(1)} ms, ${frames[284].toFixed(1)} ms`,
]);

await delay(1000);
const before = await page.metrics();
await delay(10_000);
const busy = ((await page.metrics()).TaskDuration - before.TaskDuration) * 10;
rows.push(['Main thread of that dashboard at rest, with live updates arriving', `${busy.toFixed(1)}% busy`]);
await h.stop();

printMachine();
printTable(['Figure', 'Measured'], rows);
