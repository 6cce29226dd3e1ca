// Headroom against Chrome's Memory Saver, with each tab kept as its browser would keep it.
import { least } from 'd3';
import { printTable } from '../report.js';
import { MEMORY_SAVER, replayMemorySaver } from './baselines.js';
import { replayHeadroom } from './replay.js';
import { tune } from './tune.js';
import { withVerdicts } from './verdicts.js';

const DEFAULT_MINUTES = 60;
const SLACK = 0.03;

/** The setting that holds least while it reloads no more than `mostReloads`. Undefined if there is none. */
async function atEqualReloads(replay, mostReloads) {
  // The tuner wants a figure that rises with the setting.
  const inverted = async (minutes) => {
    const result = await replay(minutes);
    return { result, meanMB: 1 / (result.reloads + 1) };
  };
  const { points } = await tune(inverted, DEFAULT_MINUTES, (1 + SLACK) / (mostReloads + 1), SLACK);
  const enough = points.map(({ setting, result }) => ({ setting, ...result })).filter((p) => p.reloads <= mostReloads);
  return least(enough, ({ meanMB }) => meanMB);
}

/** Prints one trace's table. Returns Headroom's figures as shares of those of Memory Saver's default level. */
export async function compareWithMemorySaver(plainVisits) {
  const visits = withVerdicts(plainVisits);
  const results = new Map();
  const replay = (minutes) =>
    results.get(minutes) ??
    results.set(minutes, replayHeadroom(visits, { adaptive: true, discardAfterMinutes: minutes })).get(minutes);
  const levels = Object.entries(MEMORY_SAVER).map(([name, level]) => [
    `Memory Saver, ${name}`,
    { setting: level.hours * 60, ...replayMemorySaver(visits, level) },
  ]);
  const chrome = replayMemorySaver(visits, MEMORY_SAVER.Balanced);
  const byDefault = { setting: DEFAULT_MINUTES, ...(await replay(DEFAULT_MINUTES)) };
  const equal = await atEqualReloads(replay, chrome.reloads);

  const shares = (result) =>
    result && { memory: result.meanMB / chrome.meanMB, reloads: result.reloads / (chrome.reloads || 1) };
  const rows = [...levels, ['Headroom, by default', byDefault], ['Headroom, at equal reloads', equal]];
  printTable(
    ['Policy', 'Setting', 'Mean MB', 'Reloads', 'Memory against Balanced', 'Reloads against Balanced'],
    rows.map(([name, result]) =>
      result
        ? [
            name,
            ...[result.setting, result.meanMB, result.reloads].map(Math.round),
            ...Object.values(shares(result)).map((share) => share.toFixed(2)),
          ]
        : [name, 'none', '', '', '', ''],
    ),
  );
  return { byDefault: shares(byDefault), atEqualReloads: shares(equal) ?? null };
}
