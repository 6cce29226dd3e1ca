import { MINUTE } from '../../src/time/clock';
import { World } from '../../test/support/world.js';

/** A trace has no closes, so a tab is taken as closed this long after its last use. */
const CLOSED_AFTER = 2400;

/** Visits and closes in order. Only the closes are made from knowledge of the future, and a policy sees each as it happens. */
function eventsOf(visits) {
  const lastUse = new Map(visits.map(({ tab, minute }) => [tab, minute]));
  const closes = [...lastUse].map(([tab, minute]) => ({ tab, minute: minute + CLOSED_AFTER, closes: true }));
  return [...visits, ...closes.filter(({ minute }) => minute < visits.at(-1).minute)].sort(
    (a, b) => a.minute - b.minute,
  );
}

/** Integrates resident memory over time. */
class Meter {
  resident = new Map();
  reloads = 0;
  megabytes = 0;
  #total = 0;

  constructor(visits) {
    this.start = visits[0].minute;
    this.end = visits.at(-1).minute;
    this.minute = this.start;
  }

  /** A size of 0 is a tab that is not loaded. */
  set(minute, tab, megabytes) {
    this.#total += this.megabytes * (minute - this.minute);
    this.minute = minute;
    this.megabytes += megabytes - (this.resident.get(tab) ?? 0);
    this.resident.delete(tab);
    if (megabytes > 0) this.resident.set(tab, megabytes);
  }

  result() {
    return {
      reloads: this.reloads,
      meanMB: (this.#total + this.megabytes * (this.end - this.minute)) / (this.end - this.start),
    };
  }
}

/** Replays through the production graph and policies, on a virtual clock, starting with nothing learned. */
export async function replayHeadroom(visits, settings) {
  const world = await World.create({ keepFreeMB: 0, ...settings });
  const meter = new Meter(visits);
  const pages = new Map();
  const minuteNow = () => meter.start + world.time / MINUTE;
  world.graph.observe('page', {
    changed: (page, previous) => previous.discarded === false && meter.set(minuteNow(), page, 0),
    removed: (page) => meter.set(minuteNow(), page, 0),
  });

  for (const { minute, tab, megabytes, closes } of eventsOf(visits)) {
    await world.advance(Math.max((minute - meter.start) * MINUTE - world.time, 0));
    if (closes) {
      await world.deliver(world.browser.close(pages.get(tab).tabId));
      continue;
    }
    if (!pages.has(tab)) pages.set(tab, await world.open({ active: true }));
    const page = pages.get(tab);
    if (page.discarded) meter.reloads++;
    await world.activate(page);
    await world.measure(page, megabytes);
    meter.set(minuteNow(), page, megabytes);
  }
  return meter.result();
}

export function replayLeastRecentlyUsed(visits, budgetMB) {
  const meter = new Meter(visits);
  const seen = new Set();
  for (const { minute, tab, megabytes = 0, closes } of eventsOf(visits)) {
    if (!closes && seen.has(tab) && !meter.resident.has(tab)) meter.reloads++;
    seen.add(tab);
    meter.set(minute, tab, megabytes);
    while (meter.megabytes > budgetMB && meter.resident.size > 1)
      meter.set(minute, meter.resident.keys().next().value, 0);
  }
  return meter.result();
}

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
