// Usage: npm run bench:policy [-- FILE.csv]
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { printTable } from '../report.js';
import { plot } from './plot.js';
import { replayHeadroom, replayLeastRecentlyUsed, replayOracle } from './replay.js';
import { readTrace, syntheticTrace } from './trace.js';

/** Finds the largest setting that holds no more than `mostMB`, and returns its result with every point tried. */
async function tune(replay, [low, high], mostMB, steps) {
  const points = [];
  let best;
  for (let i = 0; i < steps || (!best && i < 3 * steps); i++) {
    const setting = Math.sqrt(low * high);
    const point = { setting, ...(await replay(setting)) };
    points.push(point);
    if (point.meanMB > mostMB) high = setting;
    else [low, best] = [setting, point];
    if (!best && i >= steps - 1) low /= 8;
  }
  if (!best) throw new Error('No setting holds as little memory as the 60-minute timer on this trace.');
  return { best, points };
}

async function compare(file) {
  const visits = file ? readTrace(resolve(process.env.INIT_CWD ?? '.', file)) : syntheticTrace();
  const trace = file ? basename(file) : 'synthetic';
  console.log(`${file ? trace : 'A seeded SYNTHETIC trace, not real browsing'}: ${visits.length} visits\n`);

  const fixed = [];
  for (const minutes of [15, 30, 60, 120])
    fixed.push({
      setting: minutes,
      ...(await replayHeadroom(visits, { adaptive: false, discardAfterMinutes: minutes })),
    });
  const timer = fixed[2];
  const headroom = (minutes) => replayHeadroom(visits, { adaptive: true, discardAfterMinutes: minutes });
  const tuned = {
    'Least recently used': await tune(
      (megabytes) => replayLeastRecentlyUsed(visits, megabytes),
      [timer.meanMB / 16, timer.meanMB * 4],
      timer.meanMB,
      14,
    ),
    Headroom: await tune(headroom, [6, 600], timer.meanMB, 10),
    Oracle: await tune((worth) => replayOracle(visits, worth), [1, 1e8], timer.meanMB, 14),
  };
  tuned.Headroom.points.push(await headroom(15), await headroom(160));

  const rows = [['Fixed timer', timer], ...Object.entries(tuned).map(([name, { best }]) => [name, best])];
  printTable(
    ['Policy', 'Setting', 'Mean MB', 'Reloads'],
    rows.map(([name, row]) => [name, Math.round(row.setting), Math.round(row.meanMB), row.reloads]),
  );

  const curves = {
    'Fixed timer': fixed,
    ...Object.fromEntries(Object.entries(tuned).map(([name, { points }]) => [name, points])),
  };
  mkdirSync('out', { recursive: true });
  writeFileSync('out/policy.svg', plot(`Reloads against memory: ${trace} trace`, curves, 2 * timer.meanMB));
  console.log('Plot: out/policy.svg');

  const { best } = tuned.Headroom;
  const reloadRatio = best.reloads === timer.reloads ? 1 : best.reloads / timer.reloads;
  console.log(JSON.stringify({ trace, reloadRatio, headroom: best, timer }));
}

await compare(process.argv[2]).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
