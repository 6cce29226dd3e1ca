// Headroom against Chrome's Memory Saver, with each tab kept as its browser would keep it.
import { least } from 'd3';
import { printTable } from '../report.js';
import { MEMORY_SAVER, replayMemorySaver } from './baselines.js';
import { Machine } from './machine.js';
import { replayHeadroom } from './replay.js';
import { tune } from './tune.js';
import { withVerdicts } from './verdicts.js';

const DEFAULT_MINUTES = 60;
const SLACK = 0.03;
export const MACHINES_GB = [8, 16, 32];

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

/**
 * Prints one trace's table for a machine that always has enough room. Returns Headroom's figures as shares of those of
 * Memory Saver's default level.
 */
export async function compareWithMemorySaver(plainVisits) {
  const visits = withVerdicts(plainVisits);
  const results = new Map();
  const replay = (minutes) =>
    results.get(minutes) ?? results.set(minutes, replayHeadroom(visits, { discardAfterMinutes: minutes })).get(minutes);
  const levels = Object.entries(MEMORY_SAVER).map(([name, level]) => [
    `Memory Saver, ${name}`,
    { setting: level.hours * 60, ...replayMemorySaver(visits, level) },
  ]);
  const chrome = replayMemorySaver(visits, MEMORY_SAVER.Balanced);
  const byDefault = { setting: DEFAULT_MINUTES, ...(await replay(DEFAULT_MINUTES)) };
  const equal = await atEqualReloads(replay, chrome.reloads);

  const shares = (result) =>
    result && { memory: result.meanMB / chrome.meanMB, reloads: result.reloads / (chrome.reloads || 1) };
  const rows = [...levels, ['Headroom, with enough room', byDefault], ['Headroom, at equal reloads', equal]];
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

/**
 * Prints one trace's table for machines of each size. Returns, by size, Headroom's figures as shares of Memory Saver's.
 */
export async function compareOnMachines(plainVisits) {
  const visits = withVerdicts(plainVisits);
  const percentShort = ({ shortMinutes }) =>
    ((100 * shortMinutes) / (visits.at(-1).minute - visits[0].minute)).toFixed(1);
  const [rows, shares] = [[], {}];
  for (const gigabytes of MACHINES_GB) {
    const machine = new Machine(gigabytes);
    const both = [await replayHeadroom(visits, {}, machine), replayMemorySaver(visits, MEMORY_SAVER.Balanced, machine)];
    const [headroom, chrome] = both;
    shares[gigabytes] = {
      memory: headroom.meanMB / chrome.meanMB,
      reloads: (headroom.reloads || 1) / (chrome.reloads || 1),
      // Less than a minute counts as one, since a geometric mean cannot take a 0.
      short: Math.max(headroom.shortMinutes, 1) / Math.max(chrome.shortMinutes, 1),
    };
    const figures = [({ meanMB }) => Math.round(meanMB), ({ reloads }) => reloads, percentShort];
    rows.push([`${gigabytes} GB`, ...figures.map((figure) => both.map(figure).join(' / '))]);
  }
  printTable(['Headroom / Memory Saver', 'Mean MB', 'Reloads', '% of the time short'], rows);
  return shares;
}
