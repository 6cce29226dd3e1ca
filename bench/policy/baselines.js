// The policies that Headroom is compared with. All see exact sizes.
import { least } from 'd3';
import { withBeats } from './machine.js';
import { Meter } from './meter.js';
import { eventsOf } from './trace.js';

/** Discards each tab once it has been hidden for `delayOf({ megabytes, visits, verdict })` minutes. */
function replayDelays(visits, delayOf, machine) {
  const meter = new Meter(visits, machine);
  const visitCounts = new Map();
  /** The tabs that are hidden and loaded. */
  const hidden = new Map();
  let shown;
  const discard = (minute, { tab }) => {
    meter.set(minute, tab, 0);
    hidden.delete(tab);
  };
  for (const event of machine ? withBeats(eventsOf(visits)) : eventsOf(visits)) {
    const { minute, tab, megabytes = 0, verdict, closes, isBeat } = event;
    const due = [...hidden.values()].filter(({ dueAt }) => dueAt <= minute);
    for (const next of due.sort((a, b) => a.dueAt - b.dueAt)) discard(next.dueAt, next);
    if (isBeat) {
      meter.advance(minute);
      for (const next of machine.urgentDiscards(minute, meter.megabytes, () => [...hidden.values()]))
        discard(minute, next);
      continue;
    }
    if (!closes && tab !== shown?.tab) {
      if (shown) hidden.set(shown.tab, { ...shown, hiddenAt: minute, dueAt: minute + delayOf(shown) });
      if (visitCounts.has(tab) && !meter.resident.has(tab)) meter.reloads++;
      visitCounts.set(tab, (visitCounts.get(tab) ?? 0) + 1);
    }
    if (!closes) shown = { tab, megabytes, verdict, visits: visitCounts.get(tab) };
    hidden.delete(tab);
    meter.set(minute, tab, megabytes);
  }
  return meter.result();
}

export const replayFixedTimer = (visits, minutes) => replayDelays(visits, () => minutes);

export const replayFixedRule = (visits, minutes) =>
  replayDelays(visits, (tab) => minutes * (100 / tab.megabytes) * Math.sqrt(tab.visits));

/** Chrome's three levels: the hours that a tab stays hidden, and the most revisits after which it may still go. */
export const MEMORY_SAVER = {
  Moderate: { hours: 6, mostRevisits: 5 },
  Balanced: { hours: 4, mostRevisits: 15 },
  Maximum: { hours: 2, mostRevisits: 15 },
};

export const replayMemorySaver = (visits, { hours, mostRevisits }, machine) =>
  replayDelays(
    visits,
    (tab) => (tab.verdict?.chromeKeeps || tab.visits - 1 > mostRevisits ? Infinity : hours * 60),
    machine,
  );

/** While over the budget, discards the hidden tab with the lowest score. Each switch multiplies all scores by `decay`. */
function replayScores(visits, budgetMB, decay) {
  const meter = new Meter(visits);
  const lastSwitch = new Map();
  let [switches, shown] = [0, undefined];
  const scoreOf = (tab) => {
    const { score, at } = lastSwitch.get(tab) ?? { score: 0, at: 0 };
    return score * decay ** (switches - at);
  };
  for (const { minute, tab, megabytes = 0, closes } of eventsOf(visits)) {
    if (!closes && tab !== shown) {
      if (lastSwitch.has(tab) && !meter.resident.has(tab)) meter.reloads++;
      [switches, shown] = [switches + 1, tab];
      lastSwitch.set(tab, { score: scoreOf(tab) + 1 - decay, at: switches });
    }
    meter.set(minute, tab, megabytes);
    while (meter.megabytes > budgetMB && meter.resident.size > 1) {
      // Tabs are resident in order of use, so a tie goes to the least recent.
      const hidden = [...meter.resident.keys()].filter((other) => other !== shown);
      meter.set(minute, least(hidden, scoreOf), 0);
    }
  }
  return meter.result();
}

export const replayLeastRecentlyUsed = (visits, budgetMB) => replayScores(visits, budgetMB, 0);

/** Chrome's frecency: each switch multiplies all scores by 0.8, and adds 0.2 to the tab chosen. */
export const replayFrecency = (visits, budgetMB) => replayScores(visits, budgetMB, 0.8);

/** Knows when each tab is next wanted, and keeps it only if that costs at most `worth` megabyte-minutes. */
export function replayOracle(visits, worth) {
  const meter = new Meter(visits);
  const nextVisit = new Map();
  const nextMinutes = visits
    .toReversed()
    .map(({ tab, minute }) => {
      const next = nextVisit.get(tab);
      nextVisit.set(tab, minute);
      return next;
    })
    .reverse();
  visits.forEach(({ minute, tab, megabytes }, i) => {
    const left = visits[i - 1];
    if (left && left.tab !== tab && !((nextMinutes[i - 1] - minute) * left.megabytes <= worth)) {
      meter.set(minute, left.tab, 0);
      if (nextMinutes[i - 1] !== undefined) meter.reloads++;
    }
    meter.set(minute, tab, megabytes);
  });
  return meter.result();
}
