// Usage: npm run bench:policy [-- [--memory-saver] FILE.csv...]
// With the flag, it makes only the comparison with Chrome's Memory Saver.
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { mean } from 'd3';
import { printTable } from '../report.js';
import {
  replayFixedRule,
  replayFixedTimer,
  replayFrecency,
  replayLeastRecentlyUsed,
  replayOracle,
} from './baselines.js';
import { compareOnMachines, compareWithMemorySaver, MACHINES_GB } from './memory-saver.js';
import { plot } from './plot.js';
import { replayHeadroom } from './replay.js';
import { MEDIAN_SIZE_ERROR, withSizeErrors } from './size-error.js';
import { readTrace, syntheticTrace } from './trace.js';
import { tune } from './tune.js';
import { LONG_SPELL_SHARE } from './verdicts.js';

const SETTING = 60;
const PRESETS = [15, SETTING, 240];
/** How far below the timer's memory a policy may be left. Headroom's replay is slow, so it gets fewer tries. */
const SLACK = { baseline: 0.001, headroom: 0.005 };
const NOISY = `Headroom, sizes ${Math.round(MEDIAN_SIZE_ERROR * 100)}% off`;

const ratio = (value, base) => (value === base ? 1 : value / base);
const geometricMean = (values) => Math.exp(mean(values, Math.log));
const adaptive = (visits, minutes) => replayHeadroom(visits, { discardAfterMinutes: minutes });

/** Sets each policy to hold no more memory than the timer. */
async function tuneAll(visits, mostMB) {
  const baseline = (replay, first) => tune((setting) => replay(visits, setting), first, mostMB, SLACK.baseline);
  const headroom = (seen) => tune((minutes) => adaptive(seen, minutes), SETTING, mostMB, SLACK.headroom);
  return {
    'Least recently used': await baseline(replayLeastRecentlyUsed, mostMB),
    Frecency: await baseline(replayFrecency, mostMB),
    'Fixed rule': await baseline(replayFixedRule, SETTING),
    Headroom: await headroom(visits),
    [NOISY]: await headroom(withSizeErrors(visits)),
    Oracle: await baseline(replayOracle, 1e4),
  };
}

/** Prints what Headroom does at each plain setting, beside the fixed timer at the same one. */
function printPresets(points, fixed) {
  printTable(
    ['Setting', 'Memory against that timer', 'Reloads against that timer'],
    fixed.map((timer) => {
      const { meanMB, reloads } = points.find(({ setting }) => setting === timer.setting);
      return [timer.setting, ratio(meanMB, timer.meanMB).toFixed(2), ratio(reloads, timer.reloads).toFixed(2)];
    }),
  );
}

async function compare({ trace, title, visits }, plotFile) {
  console.log(`${title}: ${visits.length} visits\n`);
  const fixed = [15, 30, 60, 120, 240].map((setting) => ({ setting, ...replayFixedTimer(visits, setting) }));
  const timer = fixed.find(({ setting }) => setting === SETTING);
  const tuned = await tuneAll(visits, timer.meanMB);
  const { best, points } = tuned.Headroom;
  if (!best) throw new Error(`No setting holds as little memory as the ${SETTING}-minute timer on ${trace}.`);
  for (const setting of PRESETS)
    if (setting !== SETTING) points.push({ setting, ...(await adaptive(visits, setting)) });

  const policies = Object.entries({ 'Fixed timer': { best: timer, points: fixed }, ...tuned });
  const rows = policies.map(([name, { best }]) => ({ name, ...best, ratio: ratio(best?.reloads, timer.reloads) }));
  printTable(
    ['Policy', 'Setting', 'Mean MB', 'Reloads', 'Ratio'],
    rows.map((row) => [row.name, Math.round(row.setting), Math.round(row.meanMB), row.reloads, row.ratio.toFixed(2)]),
  );
  printPresets(
    points,
    fixed.filter(({ setting }) => PRESETS.includes(setting)),
  );

  const curves = Object.fromEntries(policies.flatMap(([name, { points }]) => (name === NOISY ? [] : [[name, points]])));
  mkdirSync('out', { recursive: true });
  writeFileSync(plotFile, plot(`Reloads against memory: ${trace} trace`, curves, 2 * timer.meanMB));
  console.log(`Plot: ${plotFile}`);

  const reloadRatio = ratio(best.reloads, timer.reloads);
  const memorySaver = await compareWithMemorySaver(visits);
  console.log(JSON.stringify({ trace, reloadRatio, headroom: best, timer, memorySaver }));
  return { trace, reloadRatio, rows };
}

function printSummary(results) {
  printTable(
    ['Policy', ...results.map(({ trace }) => trace), 'Geometric mean'],
    results[0].rows.map(({ name }, i) => {
      const ratios = results.map(({ rows }) => rows[i].ratio);
      return [name, ...[...ratios, geometricMean(ratios)].map((value) => value.toFixed(2))];
    }),
  );
  const traces = results.map(({ trace, reloadRatio }) => ({ trace, reloadRatio }));
  console.log(JSON.stringify({ traces, geometricMean: geometricMean(traces.map(({ reloadRatio }) => reloadRatio)) }));
}

async function compareOnlyWithMemorySaver(traces) {
  const results = [];
  for (const { trace, title, visits } of traces) {
    console.log(`${title}: ${visits.length} visits\n`);
    results.push({ trace, ...(await compareWithMemorySaver(visits)), machines: await compareOnMachines(visits) });
  }
  const memory = geometricMean(results.map(({ byDefault }) => byDefault.memory));
  const meansOn = (size) =>
    Object.fromEntries(
      ['memory', 'reloads', 'short'].map((name) => [
        name,
        geometricMean(results.map(({ machines }) => machines[size][name])),
      ]),
    );
  const machines = Object.fromEntries(MACHINES_GB.map((size) => [size, meansOn(size)]));
  console.log(`Geometric means, as shares of Memory Saver's. ${LONG_SPELL_SHARE * 100}% of tabs had a long spell.\n`);
  printTable(
    ['Machine', 'Memory', 'Reloads', 'Time short'],
    MACHINES_GB.map((size) => [`${size} GB`, ...Object.values(machines[size]).map((share) => share.toFixed(2))]),
  );
  console.log(JSON.stringify({ traces: results, memory, machines }));
}

async function main(args) {
  const files = args.filter((arg) => arg !== '--memory-saver');
  // All are read first, so that a bad file is found before the long wait.
  const traces = files.map((file) => ({
    trace: basename(file),
    title: basename(file),
    visits: readTrace(resolve(process.env.INIT_CWD ?? '.', file)),
  }));
  const synthetic = { trace: 'synthetic', title: 'A seeded SYNTHETIC trace, not real browsing' };
  if (traces.length === 0) traces.push({ ...synthetic, visits: syntheticTrace() });
  if (files.length < args.length) return compareOnlyWithMemorySaver(traces);
  if (traces.length === 1) return compare(traces[0], 'out/policy.svg');
  const results = [];
  for (const [i, trace] of traces.entries()) {
    results.push(await compare(trace, `out/policy-${i + 1}.svg`));
    console.log();
  }
  printSummary(results);
}

await main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
