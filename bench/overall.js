// Usage: npm run bench [-- NAME...]   With no name, every benchmark runs. It needs Linux, for /proc.
import { appLoads } from './app-loads.js';
import { eventCost } from './event-cost.js';
import { givenBack } from './given-back.js';
import { idleWorker } from './idle-worker.js';
import { keyDelay } from './key-delay.js';
import { pageOverhead } from './page-overhead.js';
import { printMachine, printTable } from './report.js';
import { followsRoom } from './room.js';

const BENCHMARKS = {
  pages: pageOverhead,
  apps: appLoads,
  keys: keyDelay,
  idle: idleWorker,
  events: eventCost,
  freed: givenBack,
  room: followsRoom,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !BENCHMARKS[name]);
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(', ')}.`);

printMachine();
const rows = [];
for (const name of names) {
  console.error(`Running ${name}…`);
  rows.push(...(await BENCHMARKS[name]()));
}
printTable(['Figure', 'Measured'], rows);
