// A Windows machine that the tabs share with other programs.

const OTHERS_SHARE = 0.35;
/** For the last hour of every 160 minutes, three times in a working day, the other programs hold more. */
const BUSY = { megabytes: 3 * 1024, every: 160, from: 100 };
const SHORT_SHARE = 0.1;
/** Below this, Chrome discards by itself, though not a tab that was seen in the last ten minutes. */
const URGENT = { megabytes: 400, sparesMinutes: 10 };

export class Machine {
  constructor(gigabytes) {
    this.totalMB = gigabytes * 1024;
  }

  /** Negative if the machine is swapping. */
  freeMB(minute, tabsMB) {
    return this.totalMB * (1 - OTHERS_SHARE) - (minute % BUSY.every >= BUSY.from ? BUSY.megabytes : 0) - tabsMB;
  }

  isShort(minute, tabsMB) {
    return this.freeMB(minute, tabsMB) < this.totalMB * SHORT_SHARE;
  }

  /**
   * The tabs that Chrome takes now, longest hidden first. `loaded` gives `{ hiddenAt, megabytes, verdict }` for each
   * that it may.
   */
  urgentDiscards(minute, tabsMB, loaded) {
    let lacking = URGENT.megabytes - this.freeMB(minute, tabsMB);
    if (lacking <= 0) return [];
    const taken = [];
    for (const tab of loaded().sort((a, b) => a.hiddenAt - b.hiddenAt)) {
      if (lacking <= 0 || minute - tab.hiddenAt < URGENT.sparesMinutes) break;
      if (tab.verdict?.chromeKeeps === 'always') continue;
      taken.push(tab);
      lacking -= tab.megabytes;
    }
    return taken;
  }
}

/** Adds a `beat` every half minute, at which a replay looks at the machine. */
export function* withBeats(events) {
  let minute = Math.ceil(events[0].minute);
  for (const event of events) {
    for (; minute <= event.minute; minute += 0.5) yield { minute, isBeat: true };
    yield event;
  }
}
