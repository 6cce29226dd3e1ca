// Time and peak memory to open Chrome traces of growing size. Run with tsx.
import { execFileSync } from 'node:child_process';
import { mkdirSync, openAsBlob, rmSync, writeFileSync } from 'node:fs';
import { Analyser } from '../src/profile/analysis';
import { Headroom } from '../test/support/headroom.js';
import { recordMemoryTrace } from '../test/support/memory-trace.js';
import { chooseFile } from '../test/support/views.js';
import { MB, median, printMachine, printTable } from './report.js';

const FILE = 'out/trace.json';

/** Repeats a real dump's processes under new ids, all in one dump: the hardest case, since only one dump is ever resolved. */
function inflate(events, bytes) {
  const dumps = events.filter(({ ph }) => ph === 'v');
  const parts = [];
  for (let copy = 0, size = 0; size < bytes; copy++) {
    for (const event of size < bytes ? dumps : []) {
      const text = JSON.stringify({ ...event, pid: event.pid + copy * 1e7 }).replace(
        /("(?:guid|source|target)":"|"global\/)/g,
        `$1${copy}f`,
      );
      if (size < bytes) size += parts[parts.push(text) - 1].length;
    }
  }
  return `{"traceEvents":[${parts.join()}]}`;
}

async function peakMegabytes() {
  const before = process.resourceUsage().maxRSS;
  await new Analyser().analyse({ source: { id: '', file: await openAsBlob(FILE) }, view: 'top' }, () => {});
  return Math.round((process.resourceUsage().maxRSS - before) / 1024);
}

async function secondsInView(h) {
  const page = await h.view('dashboard.html#profiler');
  await page.waitForSelector('input[type=file]');
  const start = performance.now();
  await chooseFile(page, FILE);
  await page.waitForSelector('.report tbody tr');
  const seconds = (performance.now() - start) / 1000;
  await page.close();
  return seconds;
}

if (process.argv[2] === '--peak') console.log(await peakMegabytes());
else {
  mkdirSync('out', { recursive: true });
  const h = await Headroom.start();
  const events = await recordMemoryTrace(h.targets);
  const rows = [];
  for (const megabytes of [5, 15, 50]) {
    writeFileSync(FILE, inflate(events, megabytes * MB));
    const seconds = median([await secondsInView(h), await secondsInView(h), await secondsInView(h)]);
    rows.push([
      megabytes,
      seconds.toFixed(2),
      execFileSync(process.execPath, [...process.execArgv, process.argv[1], '--peak'], { encoding: 'utf8' }).trim(),
    ]);
  }
  await h.stop();
  rmSync(FILE);
  printMachine();
  printTable(
    ['Trace, MB', 'Seconds from choosing it to the table', 'Peak memory added, MB (the same code under Node)'],
    rows,
  );
}
