// Takes real memory with a ballast process, and times how long Headroom needs to win it back.
import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { Headroom } from '../test/support/headroom.js';
import { until } from '../test/support/until.js';
import { takeMemory } from './ballast.js';
import { MB, printMachine, printTable } from './report.js';

const TAB_MB = 300;
const SHORTFALL_MB = 400;
const BALLAST_SECONDS = 90;

/** Chrome's own formula, read here so that watching does not wake the worker. */
function availableMB() {
  const info = readFileSync('/proc/meminfo', 'utf8');
  const field = (name) => Number(info.split(`${name}:`)[1].match(/\d+/)[0]) / 1024;
  return field('MemAvailable') - field('Active(file)');
}

async function run(name, marginMB, asleep) {
  const h = await Headroom.start();
  for (let i = 0; i < 8; i++)
    await h.open(h.site.page(`<script>held = new Uint8Array(${TAB_MB - 22} << 20).fill(1)</script>`));
  await delay(8000);
  const chromeReads = (await h.chrome('system.memory.getInfo')).availableCapacity / MB;
  const offset = chromeReads - availableMB();
  const keepFreeMB = Math.round(chromeReads - marginMB);
  const shortfall = () => keepFreeMB - availableMB() - offset;
  await h.set({ keepFreeMB });
  await delay(1000);
  if (asleep) {
    // The worst case: the limit is crossed just after a heartbeat.
    const { scheduledTime } = await h.chrome('alarms.get', 'heartbeat');
    await delay(scheduledTime - Date.now() + 200);
    await h.stopWorker();
  }

  const taking = takeMemory(marginMB + SHORTFALL_MB, BALLAST_SECONDS);
  await until(() => shortfall() > 0);
  const crossedAt = Date.now();
  const ballast = await taking;
  await until(() => shortfall() <= 0, 80_000);
  const seconds = (Date.now() - crossedAt) / 1000;
  await delay(10_000);
  const log = await h.call('activity.log');
  // Linux may show the freed memory seconds after Headroom has done its part.
  const acted = (Math.max(...log.map(({ at }) => at)) - crossedAt) / 1000;
  ballast.kill();
  await h.stop();
  return [name, acted.toFixed(1), seconds.toFixed(1), log.length, log.length - Math.ceil(SHORTFALL_MB / TAB_MB)];
}

if (availableMB() < 6000) throw new Error('This benchmark needs 6 GB of available memory.');
printMachine();
const rows = [await run('Worker asleep, memory ample', 1200, true)];
for (let i = 0; i < 3; i++) rows.push(await run('Already near the limit', 300, false));
printTable(['Start', 'Seconds to the last discard', 'To relief', `${TAB_MB} MB tabs discarded`, 'Too many'], rows);
